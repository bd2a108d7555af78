#include "main.h"

static word power(word base, word exponent, word modulus) {
  word result = 1;
  for (; exponent > 0; exponent >>= 1) {
    if (exponent & 1) result = result * base % modulus;
    base = base * base % modulus;
  }
  return result;
}

static word answer(word n) {
  word count = 0;
  for (word k = 3; k < n; k++) {
    if (power(2, k - 1, k) == 1) count++;
  }
  return count;
}
