#include <gmp.h>

#include "../c/main.h"

static word answer(word n) {
  mpz_t f;
  mpz_init_set_ui(f, 1);
  for (word i = 2; i <= n; i++) mpz_mul_ui(f, f, i);
  word sum = 0;
  while (mpz_sgn(f) > 0)
    for (word chunk = mpz_tdiv_q_ui(f, f, 1000000000); chunk > 0; chunk /= 10) sum += chunk % 10;
  return sum;
}
