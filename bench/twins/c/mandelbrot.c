#include "main.h"

static word answer(word n) {
  word total = 0;
  for (word row = 0; row < n; row++) {
    for (word col = 0; col < n; col++) {
      word cx = col * 12288 / n - 8192, cy = row * 8192 / n - 4096;
      word x = 0, y = 0, xx = 0, yy = 0, i = 0;
      for (; i < 200 && xx + yy <= 16384; i++) {
        y = ((x * y + 1073741824) >> 11) - 524288 + cy;
        x = xx - yy + cx;
        xx = x * x >> 12;
        yy = y * y >> 12;
      }
      total += i;
    }
  }
  return total;
}
