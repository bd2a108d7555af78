#include "main.h"

static word answer(word n) {
  word steps = 0;
  for (word m = 1; m < n; m++) {
    for (word x = m; x != 1; steps++) x = (x & 1) == 0 ? x >> 1 : 3 * x + 1;
  }
  return steps;
}
