/* The bracket and the weights in C, checked through CSV:
 *
 *   cc -std=c11 -O2 weights.c -lm -o weights
 *   refimpl golden export --format csv --family bracket --family r_matrix | ./weights > results.csv
 *   refimpl check results.csv --family bracket --family r_matrix
 */
#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_COLUMNS = 64, MAX_LINE = 1 << 16, TERMS = 24 };
static const double PI = 3.14159265358979323846;

static char *names[MAX_COLUMNS], *cells[MAX_COLUMNS];

/* Only the last column, which is not needed here, has commas inside it. */
static void split(char *line, char **into) {
    for (int i = 0; i < MAX_COLUMNS; i++) {
        into[i] = line;
        line += strcspn(line, ",\r\n");
        if (*line) *line++ = '\0';
    }
}

static const char *cell(const char *name) {
    for (int i = 0; i < MAX_COLUMNS; i++)
        if (strcmp(names[i], name) == 0) return cells[i];
    fprintf(stderr, "the export has no column %s\n", name);
    exit(2);
}

static double complex number(const char *re, const char *im) { return CMPLX(atof(cell(re)), atof(cell(im))); }

/* The derivative of order 0, 1 or 2 of [u] = theta1(eta u; tau) exp(g u^2), term by term. */
static double complex bracket(double complex u, int order) {
    double complex eta = number("eta_re", "eta_im"), tau = number("tau_re", "tau_im"), theta[3] = {0};
    double complex g = atoi(cell("r2")) ? I * PI * atoi(cell("r2")) * eta / atoi(cell("L")) : 0;
    for (int k = 0; k < TERMS; k++) {
        double complex frequency = (2 * k + 1) * PI * eta;
        double complex weight = (k % 2 ? -2 : 2) * cexp(I * PI * tau * (k + 0.5) * (k + 0.5));
        if (weight == 0) break;
        theta[0] += weight * csin(frequency * u);
        theta[1] += weight * frequency * ccos(frequency * u);
        theta[2] -= weight * frequency * frequency * csin(frequency * u);
    }
    double complex h = 2 * g * u;
    double complex leibniz[] = {theta[0], theta[1] + h * theta[0],
                                theta[2] + 2 * h * theta[1] + (h * h + 2 * g) * theta[0]};
    return leibniz[order] * cexp(g * u * u);
}

/* The entry with this index of the 4 x 4 matrix, row by row. */
static double complex weight(double complex u, double complex s, int index) {
    double complex denominator = bracket(s, 0) * bracket(u + 1, 0);
    switch (index) {
    case 0: case 15: return 1;
    case 5: return bracket(s + 1, 0) * bracket(u, 0) / denominator;
    case 6: return bracket(s + u, 0) * bracket(1, 0) / denominator;
    case 9: return bracket(s - u, 0) * bracket(1, 0) / denominator;
    case 10: return bracket(s - 1, 0) * bracket(u, 0) / denominator;
    default: return 0;
    }
}

int main(void) {
    static char header[MAX_LINE], line[MAX_LINE];
    if (!fgets(header, sizeof header, stdin)) return 2;
    split(header, names);
    puts("id,index,re,im");
    while (fgets(line, sizeof line, stdin)) {
        split(line, cells);
        int index = atoi(cell("index")), order = atoi(cell("derivative"));
        double complex u = number("u_re", "u_im"), value;
        if (strcmp(cell("quantity"), "r_matrix") == 0)
            value = weight(u, number("s_re", "s_im"), index);
        else if (strcmp(cell("quantity"), "bracket") == 0 && order >= 0 && order <= 2)
            value = bracket(u, order);
        else
            continue;
        printf("%s,%d,%a,%a\n", cell("id"), index, creal(value), cimag(value));
    }
    return 0;
}
