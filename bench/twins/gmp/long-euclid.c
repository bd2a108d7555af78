#include <gmp.h>

#include "../c/main.h"

static word answer(word n) {
  mpz_t three, two, a, b;
  mpz_init_set_ui(three, 1), mpz_init_set_ui(two, 1), mpz_inits(a, b, NULL);
  word steps = 0;
  for (word i = 0; i < n; i++) {
    mpz_mul_ui(three, three, 3), mpz_mul_2exp(two, two, 1);
    mpz_set(a, three), mpz_add_ui(b, two, 1);
    for (; mpz_sgn(b) != 0; steps++) mpz_tdiv_r(a, a, b), mpz_swap(a, b);
  }
  return steps;
}
