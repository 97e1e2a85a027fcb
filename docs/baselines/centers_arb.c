//go:build ignore

/* Certified baseline: what an Arb user would write for the centers of
 * P^-1([-1,1]) when P has n real zeros and n-1 gaps. Arb's root finder, dense
 * Newton with precision doubling, then one interval Newton step as the proof.
 *
 *   apt-get install libflint-arb-dev
 *   cc -O2 centers_arb.c -o centers_arb -lflint-arb -lflint -lgmp
 *   centers_arb DIGITS < coefficients     (rationals, highest degree first)
 */
#include <stdio.h>
#include <stdlib.h>
#include <flint/fmpq_poly.h>
#include <arb_fmpz_poly.h>
#include <arb_mat.h>

static slong n;

static void fail(const char *why) { fprintf(stderr, "%s\n", why); exit(1); }

/* h = sum 1/(w-a_k) and d = -h'. */
static void cauchy(arb_t h, arb_t d, const arb_t w, arb_srcptr a, slong prec)
{
    arb_t t; arb_init(t); arb_zero(h); arb_zero(d);
    for (slong k = 0; k < n; k++) {
        arb_sub(t, w, a + k, prec); arb_inv(t, t, prec);
        arb_add(h, h, t, prec); arb_addmul(d, t, t, prec);
    }
    arb_clear(t);
}

/* Moves w onto the zero of h between a[j] and a[j+1]. */
static void saddle(arb_t w, arb_srcptr a, slong j, slong prec)
{
    arb_t h, d; arb_init(h); arb_init(d);
    for (int step = 0; step < 100; step++) {
        if (!arb_lt(a + j, w) || !arb_lt(w, a + j + 1)) {
            arb_add(w, a + j, a + j + 1, prec); arb_mul_2exp_si(w, w, -1);
        }
        cauchy(h, d, w, a, prec); arb_div(h, h, d, prec);
        arb_add(w, w, h, prec); arb_get_mid_arb(w, w);
        if (arf_cmpabs_2exp_si(arb_midref(h), -prec / 2) < 0) break;
    }
    arb_clear(h); arb_clear(d);
}

/* The Newton system J d = f, with J taken over the balls box and f at the points a. */
static void assemble(arb_mat_t J, arb_mat_t f, arb_srcptr a, arb_srcptr box, arb_srcptr w,
                     arb_srcptr level, const arb_t sum, slong prec)
{
    arb_t t, p, v; arb_init(t); arb_init(p); arb_init(v);
    arb_set(arb_mat_entry(f, n - 1, 0), sum);
    for (slong k = 0; k < n; k++) {
        arb_one(arb_mat_entry(J, n - 1, k));
        arb_sub(arb_mat_entry(f, n - 1, 0), arb_mat_entry(f, n - 1, 0), a + k, prec);
    }
    for (slong j = 0; j < n - 1; j++) {
        arb_one(p); arb_set(v, w + j); arb_add_error_mag(v, arb_radref(box));
        for (slong k = 0; k < n; k++) {
            arb_sub(t, w + j, a + k, prec); arb_mul(p, p, t, prec);
            arb_sub(t, v, box + k, prec); arb_inv(arb_mat_entry(J, j, k), t, prec);
        }
        arb_abs(p, p); arb_log(p, p, prec);
        arb_sub(arb_mat_entry(f, j, 0), p, level + j, prec);
    }
    arb_clear(t); arb_clear(p); arb_clear(v);
}

/* Reads P; sets its critical points z, log|Q/2p_n| at the saddles, and the sum of the centers. */
static void analyse(arb_ptr *z, arb_ptr *level, arb_t sum, slong bits)
{
    fmpq_poly_t P; fmpz_poly_t num, der; fmpq_t c; arb_t lead;
    static char word[1 << 16];
    fmpq_poly_init(P); fmpz_poly_init(num); fmpz_poly_init(der); fmpq_init(c); arb_init(lead);
    for (n = -1; scanf("%65535s", word) == 1; n++) {
        if (fmpq_set_str(c, word, 10)) fail("not a rational");
        fmpq_poly_set_coeff_fmpq(P, n + 1, c);
    }
    if (n < 3) fail("degree below 3");
    fmpq_poly_reverse(P, P, n + 1); fmpq_poly_get_numerator(num, P); fmpz_poly_derivative(der, num);
    slong prec = bits + 2 * n;
    acb_ptr roots = _acb_vec_init(n - 1);
    arb_fmpz_poly_complex_roots(roots, der, 0, prec);
    *z = _arb_vec_init(n - 1); *level = _arb_vec_init(n - 1);
    fmpq_poly_get_coeff_fmpq(c, P, n); arb_set_fmpq(lead, c, prec);
    fmpq_poly_get_coeff_fmpq(c, P, n - 1); arb_set_fmpq(sum, c, prec);
    arb_div(sum, sum, lead, prec); arb_neg(sum, sum);
    arb_abs(lead, lead); arb_mul_2exp_si(lead, lead, 1); arb_log(lead, lead, bits);
    for (slong j = 0; j < n - 1; j++) {
        arb_ptr v = *level + j;
        if (!acb_is_real(roots + j)) fail("a critical point is not real");
        arb_fmpz_poly_evaluate_arb(v, num, acb_realref(roots + j), prec);
        arb_div_fmpz(v, v, fmpq_poly_denref(P), bits); arb_abs(v, v);
        arb_acosh(v, v, bits); arb_sub(v, v, lead, bits);
        if (!arb_is_finite(v)) fail("fewer than n-1 gaps");
        arb_set_round(*z + j, acb_realref(roots + j), 64); arb_get_mid_arb(*z + j, *z + j);
    }
}

int main(int argc, char **argv)
{
    slong digits = argc > 1 ? atol(argv[1]) : 50, bits = digits * 3.33 + 64, prec = 64;
    arb_ptr w, level; arb_t sum, h, d; arb_init(sum); arb_init(h); arb_init(d);
    analyse(&w, &level, sum, bits);
    arb_ptr a = _arb_vec_init(n), box = _arb_vec_init(n);
    arb_mat_t J, f, step; arb_mat_init(J, n, n); arb_mat_init(f, n, 1); arb_mat_init(step, n, 1);
    for (slong k = 1; k < n - 1; k++) { arb_add(a + k, w + k - 1, w + k, 64); arb_mul_2exp_si(a + k, a + k, -1); }
    arb_sub(d, a + 1, w, 64); arb_div_ui(d, d, 2, 64); arb_sub(a, w, d, 64);
    arb_sub(d, w + n - 2, a + n - 2, 64); arb_div_ui(d, d, 2, 64); arb_add(a + n - 1, w + n - 2, d, 64);

    for (int round = 0;; round++) {
        if (round == 100) fail("no convergence");
        for (slong k = 0; k < n; k++) arb_get_mid_arb(a + k, a + k);
        for (slong j = 0; j < n - 1; j++) saddle(w + j, a, j, prec);
        assemble(J, f, a, a, w, level, sum, prec);
        arb_mat_approx_solve(step, J, f, prec / 2 + 21);
        int small = 1;
        for (slong k = 0; k < n; k++) {
            arb_add(a + k, a + k, arb_mat_entry(step, k, 0), prec);
            small &= arf_cmpabs_2exp_si(arb_midref(arb_mat_entry(step, k, 0)), -prec / 2 + 4) < 0;
        }
        if (small && prec == bits) break;
        if (small) prec = FLINT_MIN(2 * prec - 8, bits);
    }

    for (slong k = 0; k < n; k++) {
        arb_get_mid_arb(a + k, a + k); arb_set(box + k, a + k);
        arb_add_error_2exp_si(box + k, -bits + 56);
    }
    for (slong j = 0; j < n - 1; j++) {
        saddle(w + j, a, j, bits); cauchy(h, d, w + j, a, bits);
        arb_t wide, unused; arb_init(wide); arb_init(unused); arb_set(wide, w + j);
        arb_add_error_2exp_si(wide, -48); cauchy(unused, d, wide, a, 64);
        arb_div(h, h, d, bits); arb_add(w + j, w + j, h, bits);
        if (!arb_contains(wide, w + j)) fail("saddle not proved");
        arb_clear(wide); arb_clear(unused);
    }
    assemble(J, f, a, box, w, level, sum, bits);
    if (!arb_mat_solve(step, J, f, 64)) fail("Jacobian not proved regular");
    for (slong k = 0; k < n; k++) {
        arb_add(a + k, a + k, arb_mat_entry(step, k, 0), bits);
        if (!arb_contains(box + k, a + k)) fail("not proved");
        arb_printn(a + k, digits, 0); putchar('\n');
    }
    return 0;
}
