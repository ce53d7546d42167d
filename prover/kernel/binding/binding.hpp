// What the parts of the Python binding share.
#pragma once

#include <nanobind/nanobind.h>

#include "common/budget.hpp"

namespace cn122 {

// Runs `search(budget)` without the GIL, and gives the steps that it spent. Ctrl-C exhausts the
// budget, so the search returns in good order before KeyboardInterrupt is raised.
template <class Search>
double run_within(double steps, double seconds, Search&& search) {
  bool signalled = false;
  Budget budget(steps, seconds, [&signalled] {
    nanobind::gil_scoped_acquire held;
    return signalled = PyErr_CheckSignals() != 0;
  });
  {
    nanobind::gil_scoped_release released;
    search(budget);
  }
  if (signalled) throw nanobind::python_error();
  return budget.steps_spent();
}

}  // namespace cn122
