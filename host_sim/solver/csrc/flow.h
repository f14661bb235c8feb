/* The solution of x' = A x + b for any two-state circuit:
 *
 *     x(t) = x(0) + p(t) d + q(t) A d,    where d = x'(0).
 *
 * By the Cayley-Hamilton theorem p and q depend only on A's trace and determinant. Their power
 * series is the same whether the circuit rings, is critically damped or has no load at all.
 */
#ifndef FLOW_H
#define FLOW_H

#define FLOW_TERMS 14 /* right to 1e-12 up to the horizon */
#define GAUSS_POINTS 4

typedef struct {
    double trace, det;
    double horizon;        /* the shortest time constant: how far the series may be used */
    double q[FLOW_TERMS];  /* from t^2 up */
    double dq[FLOW_TERMS]; /* from t up */
} Flow;

typedef struct {
    double t, p, q, dp, dq;
} Instant;

/* Gauss-Legendre quadrature over 0..1. */
extern const double GAUSS_NODE[GAUSS_POINTS], GAUSS_WEIGHT[GAUSS_POINTS];

/* `rate` is the magnitude of the larger eigenvalue. */
void flow_init(Flow *flow, double trace, double det, double rate);

static inline Instant flow_at(const Flow *flow, double t)
{
    double q = flow->q[FLOW_TERMS - 1], dq = flow->dq[FLOW_TERMS - 1];
    for (int k = FLOW_TERMS - 2; k >= 0; k--) {
        q = q * t + flow->q[k];
        dq = dq * t + flow->dq[k];
    }
    q *= t * t;
    dq *= t;
    return (Instant){t, dq - flow->trace * q, q, 1 - flow->det * q, dq};
}

#endif
