#include <gmp.h>

#include "../c/main.h"

static word answer(word n) {
  mpz_t m, e, base, power, t;
  mpz_inits(m, e, base, power, t, NULL);
  mpz_ui_pow_ui(m, 10, 77), mpz_add_ui(m, m, 1);
  word sum = 0;
  for (word k = 1; k <= n; k++) {
    mpz_add_ui(m, m, 2), mpz_sub_ui(e, m, 1), mpz_set_ui(base, 2), mpz_set_ui(power, 1);
    for (; mpz_sgn(e) > 0; mpz_tdiv_q_2exp(e, e, 1)) {
      if (mpz_odd_p(e)) mpz_mul(t, power, base), mpz_tdiv_r(power, t, m);
      mpz_mul(t, base, base), mpz_tdiv_r(base, t, m);
    }
    if (mpz_cmp_ui(power, 1) == 0) sum += k;
  }
  return sum;
}
