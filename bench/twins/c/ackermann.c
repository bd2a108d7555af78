#include "main.h"

static word ack(word m, word k) {
  if (m == 0) return k + 1;
  if (k == 0) return ack(m - 1, 1);
  return ack(m - 1, ack(m, k - 1));
}

static word answer(word n) {
  return ack(3, n);
}
