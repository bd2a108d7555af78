#include "main.h"

static word answer(word n) {
  word sum = 0;
  for (word i = 1; i <= n; i++) {
    for (word j = 1; j <= n; j++) {
      word x = i, y = j;
      while (x != y) {
        if (x < y) y -= x; else x -= y;
      }
      sum += x;
    }
  }
  return sum;
}
