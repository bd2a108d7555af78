#include "main.h"

static word fib(word k) {
  return k < 2 ? k : fib(k - 1) + fib(k - 2);
}

static word answer(word n) {
  return fib(n);
}
