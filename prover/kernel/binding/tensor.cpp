#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <cmath>

#include "binding/binding.hpp"
#include "tensor/flip_walk.hpp"
#include "tensor/hop.hpp"
#include "tensor/scheme_search.hpp"

namespace nb = nanobind;

namespace cn122 {
namespace {

// One move at a time, for the tests of what every move must keep.
void bind_moves(nb::module_& module) {
  nb::class_<Annealer>(module, "Annealer")
      .def(nb::init<const CyclicScheme&, Coefficients, uint64_t>())
      .def("try_transvection", &Annealer::try_transvection)
      .def("try_flip", &Annealer::try_flip)
      .def("polish", &Annealer::polish)
      .def("current", &Annealer::current);

  nb::class_<FlipWalk>(module, "FlipWalk")
      .def(nb::init<const std::array<Matrix, 3>&, Coefficients, uint64_t>())
      .def("flip", &FlipWalk::flip)
      .def("plus", &FlipWalk::plus)
      .def("maps", &FlipWalk::maps);

  module.def("hop", [](const CyclicScheme& from, Coefficients coefficients, double flips, uint64_t seed) {
    Random random(seed);
    Budget budget(INFINITY, INFINITY);
    return hop(from, coefficients, flips, random, budget);
  });
}

}  // namespace

void bind_tensor(nb::module_& module) {
  nb::class_<Matrix>(module, "Matrix")
      .def(nb::init<int, std::vector<Form>>())
      .def_ro("inputs", &Matrix::inputs)
      .def_ro("rows", &Matrix::rows);

  nb::class_<Coefficients>(module, "Coefficients").def(nb::init<bool, int>());

  nb::class_<CyclicScheme>(module, "CyclicScheme")
      .def(nb::init<std::array<int, 3>, std::array<Matrix, 3>, std::array<Program, 3>>())
      .def_ro("sides", &CyclicScheme::sides)
      .def_ro("maps", &CyclicScheme::maps)
      .def_ro("programs", &CyclicScheme::programs);

  nb::class_<SchemeSearch>(module, "SchemeSearch")
      .def(nb::init<const CyclicScheme&, Coefficients, uint64_t>())
      .def("run",
           [](SchemeSearch& self, double steps, double seconds, int stop_at) {
             return run_within(steps, seconds, [&](Budget& budget) { self.run(budget, stop_at); });
           })
      .def("best", &SchemeSearch::best)
      .def("current", &SchemeSearch::current)
      .def_prop_ro("moves", &SchemeSearch::moves);

  bind_moves(module);
}

}  // namespace cn122
