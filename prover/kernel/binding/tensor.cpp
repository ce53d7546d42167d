#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <cmath>

#include "binding/binding.hpp"
#include "tensor/descent.hpp"
#include "tensor/flip_walk.hpp"
#include "tensor/hop.hpp"
#include "tensor/scheme_search.hpp"

namespace nb = nanobind;

namespace cn122 {
namespace {

template <class Index>
void bind_ring(nb::module_& module, const char* scheme_name, const char* search_name,
               const char* annealer_name) {
  using Scheme = BasicScheme<typename Index::Term>;
  using Programs = std::array<BasicProgram<typename Index::Term>, 3>;
  using Search = SchemeSearch<Index>;

  nb::class_<Scheme>(module, scheme_name)
      .def(nb::init<std::array<int, 3>, std::array<Matrix, 3>, Programs, bool>())
      .def_ro("sides", &Scheme::sides)
      .def_ro("maps", &Scheme::maps)
      .def_ro("programs", &Scheme::programs)
      .def_ro("free", &Scheme::free);

  nb::class_<Search>(module, search_name)
      .def(nb::init<const Scheme&, Coefficients, uint64_t>())
      .def("run",
           [](Search& self, double steps, double seconds, int stop_at) {
             return run_within(steps, seconds, [&](Budget& budget) { self.run(budget, stop_at); });
           })
      .def("best", &Search::best)
      .def("current", &Search::current)
      .def_prop_ro("is_at_best", &Search::is_at_best)
      .def_prop_ro("moves", &Search::moves);

  // One move at a time, for the tests of what every move must keep.
  nb::class_<Annealer<Index>>(module, annealer_name)
      .def(nb::init<const Scheme&, Coefficients, uint64_t>())
      .def("try_transvection", &Annealer<Index>::try_transvection)
      .def("try_flip", &Annealer<Index>::try_flip)
      .def("shift_inputs", &Annealer<Index>::shift_inputs)
      .def("polish", &Annealer<Index>::polish)
      .def("current", &Annealer<Index>::current);

  module.def("hop", [](const Scheme& from, Coefficients coefficients, double flips, uint64_t seed) {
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

  bind_ring<DirectionIndex>(module, "CyclicScheme", "SchemeSearch", "Annealer");
  bind_ring<PointIndex>(module, "ScaledScheme", "ScaledSchemeSearch", "ScaledAnnealer");

  nb::class_<Descent>(module, "Descent")
      .def(nb::init<const std::array<Matrix, 3>&, int, Coefficients, uint64_t>())
      .def("run",
           [](Descent& self, double steps, double seconds) {
             return run_within(steps, seconds, [&](Budget& budget) { self.run(budget); });
           })
      .def("lowest", &Descent::lowest);

  nb::class_<FlipWalk>(module, "FlipWalk")
      .def(nb::init<const std::array<Matrix, 3>&, int, Coefficients, uint64_t>())
      .def("flip", &FlipWalk::flip)
      .def("plus", &FlipWalk::plus)
      .def("maps", &FlipWalk::maps);
}

}  // namespace cn122
