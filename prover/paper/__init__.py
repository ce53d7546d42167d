"""The paper's theorem, derived from its tensor, and the certificate that its authors published."""
