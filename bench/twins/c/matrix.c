#include "main.h"

static word answer(word n) {
  word *a = zeros(n * n), *b = zeros(n * n), *c = zeros(n * n);
  for (word i = 0; i < n; i++) {
    for (word j = 0; j < n; j++) { a[i * n + j] = (i + 2 * j) % 17; b[i * n + j] = (3 * i + j) % 13 - 6; }
  }
  for (word i = 0; i < n; i++) {
    for (word j = 0; j < n; j++) {
      word sum = 0;
      for (word k = 0; k < n; k++) sum += a[i * n + k] * b[k * n + j];
      c[i * n + j] = sum;
    }
  }
  word total = 0;
  for (word i = 0; i < n * n; i++) total += c[i] * c[i];
  return total;
}
