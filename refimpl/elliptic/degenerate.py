"""The limits of the stored series: sin πz at τ = i∞, and its slope at 0, which leaves πz."""

from flint import acb


class Sine:
    def value(self, z: acb) -> acb:
        return z.sin_pi()

    def with_derivative(self, z: acb) -> tuple[acb, acb]:
        sine, cosine = z.sin_cos_pi()
        return sine, acb.pi() * cosine


class Linear:
    def value(self, z: acb) -> acb:
        return acb.pi() * z

    def with_derivative(self, z: acb) -> tuple[acb, acb]:
        return acb.pi() * z, acb.pi()
