#include "main.h"

static word answer(word n) {
  word count = 0;
  for (word a = 1; a <= n; a++) {
    for (word b = a, c = a; b <= n; b++) {
      word square = a * a + b * b;
      while (c * c < square) c++;
      if (c * c == square && c <= n) count++;
    }
  }
  return count;
}
