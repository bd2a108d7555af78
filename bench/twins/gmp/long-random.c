#include <gmp.h>

#include "../c/main.h"

static word answer(word n) {
  mpz_t a, c, x, t, sum;
  mpz_init_set_str(a, "47026247687942121848144207491837523525", 10);
  mpz_init_set_str(c, "117397592171526113268558934119004209487", 10);
  mpz_init_set_ui(x, 1), mpz_inits(t, sum, NULL);
  for (word i = 0; i < n; i++) {
    mpz_mul(t, x, a), mpz_add(t, t, c), mpz_tdiv_r_2exp(x, t, 128);
    mpz_tdiv_q_2exp(t, x, 64), mpz_add(sum, sum, t);
  }
  return mpz_tdiv_ui(sum, 1000000007);
}
