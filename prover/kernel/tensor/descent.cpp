#include "tensor/descent.hpp"

namespace cn122 {

void Descent::run(Budget& budget) {
  for (; walk_.excess() > 0 && !budget.exhausted(); ++since_plus_) {
    budget.spend(12 + goal_ / 8 + walk_.twins() / 16);
    if (walk_.stuck() || since_plus_ > FlipWalk::patience * goal_) {
      if (walk_.climb() == 0) {
        before_climb_ = walk_.maps();
        budget.spend(30 * goal_);
      }
      if (walk_.plus()) since_plus_ = 0;
    }
    walk_.flip();
  }
}

}  // namespace cn122
