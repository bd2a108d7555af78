#include "main.h"

static word answer(word n) {
  word *a = zeros(n);
  for (word i = 0; i < n; i++) a[i] = (i * i * 31 + i * 7919) % 10007;
  word swaps = 0;
  for (word last = n - 1, sorted = 0; !sorted; last--) {
    sorted = 1;
    for (word j = 0; j < last; j++) {
      word x = a[j], y = a[j + 1];
      if (x > y) { a[j] = y; a[j + 1] = x; swaps++; sorted = 0; }
    }
  }
  return swaps;
}
