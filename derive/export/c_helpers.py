"""The functions that exported C brings with it. Microsoft's compiler has no complex type, so that is among them."""

import re

_SOURCE = """
static double binomial_coefficient(double n, double k)
{
    double result = k >= 0;
    if (k != floor(k))
        return tgamma(n + 1) / (tgamma(k + 1) * tgamma(n - k + 1));
    for (double i = 0; i < k; i++)
        result = result * (n - i) / (i + 1);
    return result;
}

typedef struct { double re, im; } complex_number;

static complex_number complex_of(double re, double im)
{
    complex_number z = {re, im};
    return z;
}

static double complex_abs(complex_number z)
{
    return hypot(z.re, z.im);
}

static complex_number complex_add(complex_number a, complex_number b)
{
    return complex_of(a.re + b.re, a.im + b.im);
}

static complex_number complex_sub(complex_number a, complex_number b)
{
    return complex_of(a.re - b.re, a.im - b.im);
}

static complex_number complex_mul(complex_number a, complex_number b)
{
    return complex_of(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
}

static complex_number complex_div(complex_number a, complex_number b)
{
    double size = complex_abs(b);
    return complex_mul(complex_of(a.re / size, a.im / size), complex_of(b.re / size, -b.im / size));
}

static complex_number complex_exp(complex_number z)
{
    return complex_of(exp(z.re) * cos(z.im), exp(z.re) * sin(z.im));
}

static complex_number complex_expm1(complex_number z)
{
    return complex_of(expm1(z.re) * cos(z.im) - 2 * pow(sin(z.im / 2), 2), exp(z.re) * sin(z.im));
}

static complex_number complex_log(complex_number z)
{
    return complex_of(log(complex_abs(z)), atan2(z.im, z.re));
}

static complex_number complex_sqrt(complex_number z)
{
    double large = sqrt((complex_abs(z) + fabs(z.re)) / 2), other = large == 0 ? 0 : z.im / (2 * large);
    return z.re >= 0 ? complex_of(large, other) : complex_of(fabs(other), z.im < 0 ? -large : large);
}

static complex_number complex_pow(complex_number z, complex_number power)
{
    complex_number result = complex_of(1, 0);
    if (power.im != 0 || power.re != floor(power.re) || fabs(power.re) > 100)
        return complex_exp(complex_mul(power, complex_log(z)));
    for (int i = 0; i < fabs(power.re); i++)
        result = power.re > 0 ? complex_mul(result, z) : complex_div(result, z);
    return result;
}

static complex_number complex_sin(complex_number z)
{
    return complex_of(sin(z.re) * cosh(z.im), cos(z.re) * sinh(z.im));
}

static complex_number complex_cos(complex_number z)
{
    return complex_of(cos(z.re) * cosh(z.im), -sin(z.re) * sinh(z.im));
}

static complex_number complex_sinh(complex_number z)
{
    return complex_of(sinh(z.re) * cos(z.im), cosh(z.re) * sin(z.im));
}

static complex_number complex_cosh(complex_number z)
{
    return complex_of(cosh(z.re) * cos(z.im), sinh(z.re) * sin(z.im));
}

static complex_number complex_atan(complex_number z)
{
    double re = atan2(2 * z.re, 1 - z.re * z.re - z.im * z.im) / 2;
    return complex_of(re, log1p(4 * z.im / (z.re * z.re + (1 - z.im) * (1 - z.im))) / 4);
}

// Of the monic polynomial. Taken from the roots, so that the errors of close roots cancel in a sum.
static complex_number slope_at_root(const complex_number *roots, double degree, int k)
{
    complex_number slope = complex_of(1, 0);
    for (int i = 0; i < degree; i++)
        if (i != k)
            slope = complex_mul(slope, complex_sub(roots[k], roots[i]));
    return slope;
}

// Durand-Kerner iteration. The highest power comes first, and the roots must be distinct.
static void polynomial_roots(int degree, const complex_number *coefficients, complex_number *roots)
{
    double radius = 0;
    for (int k = 1; k <= degree; k++)
        radius = fmax(radius, pow(complex_abs(coefficients[k]) / complex_abs(coefficients[0]), 1.0 / k));
    for (int k = 0; k < degree; k++) {
        double angle = 0.4 + 6.283185307179586 * k / degree;
        roots[k] = complex_of(radius * cos(angle), radius * sin(angle));
    }
    for (int sweep = 0, settled = 0; sweep < 2000 && !settled; sweep++) {
        settled = 1;
        for (int k = 0; k < degree; k++) {
            complex_number value = complex_of(0, 0);
            for (int i = 0; i <= degree; i++)
                value = complex_add(complex_mul(value, roots[k]), coefficients[i]);
            complex_number step = complex_div(value, complex_mul(coefficients[0], slope_at_root(roots, degree, k)));
            settled = settled && complex_abs(step) <= 1e-13 * complex_abs(roots[k]);
            roots[k] = complex_sub(roots[k], step);
        }
    }
}
"""

# A block is known by the first name in it that is declared, which a bracket or the end of the block follows.
C_HELPERS = {re.findall(r"(\w+)(?:\(|;$)", block)[0]: block for block in _SOURCE.strip().split("\n\n")}
