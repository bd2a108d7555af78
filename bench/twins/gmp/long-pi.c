#include <gmp.h>

#include "../c/main.h"

static word answer(word n) {
  mpz_t q, r, t, x, y;
  mpz_init_set_ui(q, 1), mpz_init_set_ui(r, 180), mpz_init_set_ui(t, 60), mpz_inits(x, y, NULL);
  word sum = 0;
  for (word i = 2; i <= n + 1; i++) {
    word u = 3 * (3 * i + 1) * (3 * i + 2);
    mpz_mul_ui(x, q, 27 * i - 12), mpz_addmul_ui(x, r, 5), mpz_mul_ui(y, t, 5), mpz_tdiv_q(x, x, y);
    word digit = mpz_get_ui(x);
    mpz_addmul_ui(r, q, 5 * i - 2), mpz_submul_ui(r, t, digit), mpz_mul_ui(r, r, 10 * u);
    mpz_mul_ui(q, q, 10 * i * (2 * i - 1));
    mpz_mul_ui(t, t, u);
    sum = (sum * 10 + digit) % 1000000007;
  }
  return sum;
}
