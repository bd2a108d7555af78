#include "main.h"

static word answer(word n) {
  word total = 0;
  for (word k = 0; k < n; k++) {
    word sum = 0, reversed = 0;
    for (word x = k; x > 0; x = x / 10) {
      word digit = x % 10;
      sum += digit;
      reversed = reversed * 10 + digit;
    }
    if (sum % 2 == 0) total += sum;
    if (reversed == k) total++;
  }
  return total;
}
