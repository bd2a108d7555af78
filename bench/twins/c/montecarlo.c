#include "main.h"

static word answer(word n) {
  word seed = 1, inside = 0;
  for (word i = 1; i <= n; i++) {
    seed = seed * 48271 % 2147483647;
    word x = seed % 10000;
    seed = seed * 48271 % 2147483647;
    word y = seed % 10000;
    if (x * x + y * y < 100000000) inside++;
  }
  return inside;
}
