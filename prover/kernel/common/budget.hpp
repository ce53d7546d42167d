// How long a search may go on. Work is counted in ticks, which depend on the input and the seed
// alone, so a run that is limited by ticks repeats exactly. A tick is roughly ten nanoseconds.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <functional>
#include <utility>

namespace cn122 {

class Budget {
 public:
  static constexpr double ticks_per_step = 1e5;

  // Either limit may be infinite. `interrupted` is asked a few dozen times a second.
  Budget(double steps, double seconds, std::function<bool()> interrupted = {})
      : limit_(static_cast<uint64_t>(std::clamp(steps * ticks_per_step, 0.0, 9e18))),
        seconds_(seconds),
        interrupted_(std::move(interrupted)) {}

  void spend(uint64_t ticks) { spent_ += ticks; }

  // Once true, it stays true. Cheap enough for an inner loop.
  bool exhausted() {
    if (spent_ >= next_look_ && !over_) look();
    return over_;
  }

  double steps_spent() const { return static_cast<double>(spent_) / ticks_per_step; }

 private:
  using Clock = std::chrono::steady_clock;

  void look() {
    next_look_ = std::min(spent_ + 20000, limit_);
    const double elapsed = std::chrono::duration<double>(Clock::now() - start_).count();
    over_ = spent_ >= limit_ || elapsed >= seconds_;
    if (!over_ && interrupted_ && elapsed >= next_poll_) {
      next_poll_ = elapsed + 0.025;
      over_ = interrupted_();
    }
  }

  uint64_t limit_, spent_ = 0, next_look_ = 0;
  double seconds_, next_poll_ = 0.025;
  std::function<bool()> interrupted_;
  Clock::time_point start_ = Clock::now();
  bool over_ = false;
};

}  // namespace cn122
