#include "tensor/tensor.hpp"

namespace cn122 {

Tensor::Tensor(const CyclicScheme& scheme, Coefficients coefficients, Random& random)
    : sides_(scheme.sides), coefficients_(coefficients), rank_(scheme.rank()) {
  for (int k = 0; k < 3; ++k) {
    factors_[k] = Factor(scheme.maps[k], coefficients);
    network(k).load(scheme.programs[k], coefficients.binary, random);
  }
}

CyclicScheme Tensor::scheme() const {
  CyclicScheme result{sides_, {}, {}};
  for (int k = 0; k < 3; ++k) {
    result.maps[k] = factors_[k].matrix();
    result.programs[k] = factors_[k].network.program();
  }
  return result;
}

void Tensor::undo() {
  for (Factor& factor : factors_) factor.network.roll_back(0);
}

void Tensor::commit() {
  for (Factor& factor : factors_) factor.network.commit();
}

}  // namespace cn122
