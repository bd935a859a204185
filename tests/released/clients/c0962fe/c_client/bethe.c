/* Bethe roots, log_norm and transition_weight in doubles, on chains of up to 512 sites:
 *
 *   cc -std=c11 -O2 bethe.c -lm -o bethe
 *   cases="--family bethe_roots --family log_norm --family transition_weight --exclude-tag singular"
 *   refimpl golden export --format txt $cases | ./bethe > results.csv
 *   refimpl check results.csv $cases
 *
 * The formulas are those of docs/reference/conventions.md. Long products are sums of logarithms.
 */
#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef double complex cplx;
enum { MAX_BLOCKS = 32, MAX_ROOTS = 256, MAX_SITES = 512 };
static const double PI = 3.14159265358979323846;

/* Reading a case */

static struct block { char name[64]; int count; cplx values[MAX_SITES]; } blocks[MAX_BLOCKS];
static int block_count;
static char id[512], quantity[64];

static int read_case(void) {
    if (scanf(" %511[^\r\n] %63s %d", id, quantity, &block_count) != 3 || block_count > MAX_BLOCKS) return 0;
    for (struct block *b = blocks; b < blocks + block_count; b++) {
        if (scanf("%63s %d", b->name, &b->count) != 2 || b->count > MAX_SITES) return 0;
        for (int i = 0; i < b->count; i++) {
            double re, im;
            if (scanf("%lf %lf", &re, &im) != 2) return 0;
            b->values[i] = CMPLX(re, im);
        }
    }
    return 1;
}

static const struct block *find(const char *owner, const char *field) {
    char name[64];
    snprintf(name, sizeof name, "%s%s", owner, field);
    for (int i = 0; i < block_count; i++)
        if (strcmp(blocks[i].name, name) == 0) return &blocks[i];
    return NULL;
}

static cplx number(const char *owner, const char *field) { return find(owner, field)->values[0]; }

/* The model */

static cplx eta, tau, gaussian;
static const cplx *xi;
static int L, r, N, n, sign;

/* [u] and [u]'/[u] by Jacobi's triple product. */
static cplx bracket_and_zeta(cplx u, cplx *zeta) {
    cplx z = PI * eta * u, value = 2 * cexp(I * PI * tau / 4 + gaussian * u * u) * csin(z), sum = 1 / ctan(z);
    cplx step = cexp(2 * I * PI * tau), q = step, up = q * cexp(2 * I * z), down = q * cexp(-2 * I * z);
    for (; cabs(q) + cabs(up) + cabs(down) > 1e-18; q *= step, up *= step, down *= step) {
        value *= (1 - q) * (1 - up) * (1 - down);
        if (zeta) sum += 2 * I * (down / (1 - down) - up / (1 - up));
    }
    if (zeta) *zeta = PI * eta * sum + 2 * gaussian * u;
    return value;
}

static cplx br(cplx u) { return bracket_and_zeta(u, NULL); }
static cplx zeta(cplx u) { cplx value; bracket_and_zeta(u, &value); return value; }

static cplx log_d(cplx u) {
    cplx sum = 0;
    for (int i = 0; i < N; i++) sum += clog(br(u - xi[i]) / br(u - xi[i] + 1));
    return sum;
}

/* Linear algebra */

static cplx matrix[MAX_ROOTS][MAX_ROOTS + 1];

/* log det of the first `size` rows and columns. Column n becomes the solution of their system. */
static cplx eliminate(int size) {
    cplx logarithm = 0;
    for (int k = 0; k < size; k++) {
        int best = k;
        for (int i = k; i < size; i++) if (cabs(matrix[i][k]) > cabs(matrix[best][k])) best = i;
        for (int j = k; j <= n; j++) { cplx t = matrix[k][j]; matrix[k][j] = matrix[best][j]; matrix[best][j] = t; }
        logarithm += clog(best == k ? matrix[k][k] : -matrix[k][k]);
        for (int i = k + 1; i < size; i++) {
            cplx factor = matrix[i][k] / matrix[k][k];
            for (int j = k; j <= n; j++) matrix[i][j] -= factor * matrix[k][j];
        }
    }
    for (int k = size - 1; k >= 0; k--) {
        for (int j = k + 1; j < size; j++) matrix[k][n] -= matrix[k][j] * matrix[j][n];
        matrix[k][n] /= matrix[k][k];
    }
    return logarithm;
}

/* The Bethe equations */

struct state { cplx v[MAX_ROOTS], log_omega, twist; };

static void fill_gaudin(const cplx *v) {
    for (int j = 0; j < n; j++) {
        matrix[j][j] = 0;
        for (int i = 0; i < N; i++) matrix[j][j] += zeta(v[j] - xi[i] + 1) - zeta(v[j] - xi[i]);
        for (int k = 0; k < j; k++) {
            matrix[j][k] = matrix[k][j] = zeta(v[j] - v[k] + 1) - zeta(v[j] - v[k] - 1);
            matrix[j][j] -= matrix[j][k];
            matrix[k][k] -= matrix[j][k];
        }
    }
}

/* The log of the right side of equation j over the left, on the branch that J names if there is one. */
static cplx mismatch(const struct state *s, int j, const struct block *J) {
    cplx sum = J ? N * carg(br(s->v[j] + 1)) : clog(-sign * s->twist) + I * PI * n + log_d(s->v[j]);
    for (int l = 0; l < n; l++) {
        cplx x = s->v[j] - s->v[l];
        sum += J ? -carg(br(1 + x)) : clog(br(1 + x) / br(1 - x));
    }
    if (J) return -2 * I * (sum - PI * (j - (n - 1) / 2.0 + J->values[0]));
    return CMPLX(creal(sum), remainder(cimag(sum), 2 * PI));
}

/* Where the infinite chain, whose density is a periodised 1/(2 cosh πy), has this share of its roots. */
static double quantile(double share, double period) {
    double low = -period / 2, high = period / 2;
    for (int step = 0; step < 40; step++) {
        double y = (low + high) / 2, count = 0;
        for (int k = -50; k <= 50; k++) count += atan(tanh(PI / 2 * (y + k * period))) / PI;
        *(count < share ? &low : &high) = y;
    }
    return low;
}

/* A ground state from nothing, and any other from its roots in single precision. */
static void solve(struct state *s, const char *name) {
    const struct block *roots = find(name, ".roots"), *J = find(name, ".J");
    n = roots->count;
    sign = r * ((N - 2 * n) / L) % 2 ? -1 : 1;
    int m = (r * n + 2 * (int)creal(number(name, ".omega"))) % (2 * L), unknowns = n;
    s->log_omega = I * PI * (m > L ? m - 2 * L : m) / L;
    s->twist = number(name, ".kappa") * cexp(-2 * s->log_omega);
    double period = cimag(tau / eta), shift = J ? creal(J->values[0] / (2 - 2 * eta)) : 0;
    for (int j = 0; j < n; j++)
        s->v[j] = J ? CMPLX(-0.5, quantile((j - (n - 1) / 2.0 + shift) / N, period)) : (float complex)roots->values[j];
    if (shift > 0.5 - 1e-12) s->v[--unknowns] = CMPLX(-0.5, period / 2); /* by symmetry, at J = 1 − η */
    for (int step = 0, settled = 0; step < 60 && settled < 2; step++) {
        double largest = 0;
        fill_gaudin(s->v);
        for (int j = 0; j < n; j++) matrix[j][n] = mismatch(s, j, J);
        eliminate(unknowns);
        for (int j = 0; j < unknowns; j++) largest = fmax(largest, cabs(matrix[j][n]));
        for (int j = 0; j < unknowns; j++) s->v[j] += matrix[j][n] * fmin(1, 0.2 / largest);
        settled += largest < 1e-9;
    }
}

/* The determinant formulas, as logarithms */

static cplx log_norm(const struct state *s) {
    cplx slope = br(1e-30) / 1e-30, sum = n * clog(-sign * br(1) / slope);
    for (int j = 0; j < n; j++) {
        sum += log_d(s->v[j]);
        for (int k = 0; k < n; k++) if (k != j) sum += clog(br(s->v[j] - s->v[k] + 1) / br(s->v[j] - s->v[k]));
    }
    fill_gaudin(s->v);
    return sum + eliminate(n);
}

static cplx kernel(cplx x, cplx gamma, cplx ratio, int step) {
    return (br(x + gamma) / br(x) - ratio * br(x + gamma + step) / br(x + step)) / br(gamma);
}

/* log det(Ω − weight·P), with column j divided by Π_i [u_i − v_j + 1]. */
static cplx log_det(const struct state *bra, const struct state *ket, cplx gamma, cplx at, double weight) {
    const cplx *u = bra->v, *v = ket->v;
    cplx ratio = cexp(ket->log_omega - bra->log_omega), left[MAX_ROOTS], common = 1;
    for (int i = 0; i < n; i++) {
        left[i] = kernel(u[i] - at, gamma, ratio, 1);
        common *= br(u[i] - at + 1) / br(v[i] - at + 1);
    }
    for (int j = 0; j < n; j++) {
        cplx lowered = bra->twist * cexp(log_d(v[j])), right = sign * common;
        for (int i = 0; i < n; i++) {
            lowered *= br(u[i] - v[j] - 1) / br(u[i] - v[j] + 1);
            right *= br(v[i] - v[j] + 1) / br(u[i] - v[j] + 1);
        }
        for (int i = 0; i < n; i++)
            matrix[i][j] = sign * kernel(u[i] - v[j], gamma, ratio, 1)
                + lowered * kernel(u[i] - v[j], gamma, 1 / ratio, -1) - weight * left[i] * right;
    }
    return eliminate(n);
}

/* Without the ratios of eigenvalues at the earlier sites, which cancel in a transition weight. */
static cplx log_form_factor(const struct state *bra, const struct state *ket) {
    const cplx *u = bra->v, *v = ket->v, *operator = find("", "operator")->values;
    cplx gamma = 0, mean = 0, sum = 0, at = xi[(int)creal(number("", "site")) - 1];
    for (int j = 0; j < n; j++) {
        gamma += v[j] - u[j];
        sum += log_d(u[j]);
        for (int k = 0; k < n; k++) sum += clog(br(u[k] - v[j] + 1) / (j < k ? br(u[j] - u[k]) * br(v[k] - v[j]) : 1));
    }
    for (int h = 0; h < L; h++) {
        cplx s = number("model", ".s0") + h;
        mean += cexp((ket->log_omega - bra->log_omega) * s) * br(gamma + s) / br(s) / L;
    }
    /* Different eigenstates are orthogonal, so up·E++ + down·E-- is (up − down)·E++. */
    return sum + clog(mean * (operator[0] - operator[1])) + log_det(bra, ket, gamma, at, 1);
}

static void print(int index, cplx value) { printf("%s,%d,%a,%a\n", id, index, creal(value), cimag(value)); }

int main(void) {
    static struct state a, b;
    int cases;
    if (scanf("%d", &cases) != 1) return 2;
    puts("id,index,re,im");
    while (cases--) {
        if (!read_case()) return 2;
        eta = number("model", ".eta"), tau = number("model", ".tau");
        L = creal(number("model", ".L")), r = creal(number("model", ".r"));
        gaussian = I * PI * number("model", ".r2") * eta / L;
        xi = find("model", ".xi")->values, N = find("model", ".xi")->count;
        if (strcmp(quantity, "transition_weight") == 0) {
            solve(&a, "bra"), solve(&b, "ket");
            print(0, cexp(log_form_factor(&a, &b) + log_form_factor(&b, &a) - log_norm(&a) - log_norm(&b)));
        } else if (strcmp(quantity, "log_norm") == 0) {
            solve(&a, "state");
            print(0, creal(log_norm(&a)));
        } else if (strcmp(quantity, "bethe_roots") == 0) {
            solve(&a, "state");
            for (int j = 0; j < n; j++) print(j, a.v[j]);
        }
    }
    return 0;
}
