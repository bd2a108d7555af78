#include <gmp.h>

#include "../c/main.h"

static word answer(word n) {
  mpz_t power, m, s, t;
  mpz_init_set_ui(power, 8), mpz_inits(m, s, t, NULL);
  word sum = 0;
  for (word p = 3; p <= n; p += 2) {
    mpz_sub_ui(m, power, 1), mpz_set_ui(s, 4);
    for (word i = 3; i <= p; i++) mpz_mul(t, s, s), mpz_add(t, t, m), mpz_sub_ui(t, t, 2), mpz_tdiv_r(s, t, m);
    if (mpz_sgn(s) == 0) sum += p;
    mpz_mul_2exp(power, power, 2);
  }
  return sum;
}
