#include "orbit/exact_circuit.hpp"

namespace cn122::orbit {

bool ExactCircuit::exists(const std::vector<Bits>& forms, int height, int width, int excess, Budget& budget) {
  made_.shrink_to(0);
  closed_.shrink_to(0);
  targets_.clear();
  for (int i = 0; i < height; ++i)
    for (int j = 0; j < width; ++j) {
      made_.push(outer(1 << i, 1 << j));
      closed_.close(outer(1 << i, 1 << j));
    }
  for (Bits form : forms)
    if (closed_.close(form)) targets_.push_back(form);
  budget.spend(30);
  return completes(targets_.size(), excess, budget);
}

bool ExactCircuit::completes(size_t missing, int excess, Budget& budget) {
  const size_t before = made_.size();
  for (size_t at = 0; at < missing;) {
    if (!made_.pairs(targets_[at])) {
      ++at;
      continue;
    }
    made_.push(targets_[at]);
    std::swap(targets_[at], targets_[--missing]);
    at = 0;
  }
  budget.spend(4 + 4 * (made_.size() - before));
  const bool found = missing == 0 || (excess > 0 && branches(missing, excess, budget));
  made_.shrink_to(before);
  return found;
}

bool ExactCircuit::branches(size_t missing, int excess, Budget& budget) {
  const size_t nodes = made_.size(), closed = closed_.size();
  const auto works = [&](Bits auxiliary) {
    if (!closed_.close(auxiliary)) return false;
    made_.push(auxiliary);
    const bool found = completes(missing, excess - 1, budget);
    made_.shrink_to(nodes);
    return found;
  };
  // Those that make a target at once go first. The last auxiliary must be one.
  const std::vector<Bits> wanted(targets_.begin(), targets_.begin() + missing);
  budget.spend(missing * nodes / 8);
  for (Bits target : wanted)
    for (size_t a = 0; a < nodes; ++a)
      if (made_.pairs(target ^ made_[a]) && works(target ^ made_[a])) return true;
  for (size_t a = 0; excess > 1 && a < nodes && !budget.exhausted(); ++a)
    for (size_t b = 0; b < a; ++b)
      if (works(made_[a] ^ made_[b])) return true;
  closed_.shrink_to(closed);
  return false;
}

}  // namespace cn122::orbit
