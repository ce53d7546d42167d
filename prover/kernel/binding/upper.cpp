#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "binding/binding.hpp"
#include "upper/circuit_search.hpp"

namespace nb = nanobind;

namespace cn122 {

void bind_upper(nb::module_& module) {
  nb::class_<Program>(module, "Program")
      .def(nb::init<int, std::vector<std::array<Wire, 2>>, std::vector<Wire>>())
      .def_ro("inputs", &Program::inputs)
      .def_ro("gates", &Program::gates)
      .def_ro("outputs", &Program::outputs);

  nb::class_<CircuitSearch>(module, "CircuitSearch")
      .def(
          "__init__",
          [](CircuitSearch* self, int inputs, std::vector<Form> rows, bool binary, uint64_t seed,
             std::optional<Program> start) {
            new (self) CircuitSearch(Matrix{inputs, std::move(rows)}, binary, seed, std::move(start));
          },
          nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none())
      .def("run",
           [](CircuitSearch& self, double steps, double seconds, int stop_at) {
             return run_within(steps, seconds, [&](Budget& budget) { self.run(budget, stop_at); });
           })
      .def_prop_ro("cost", &CircuitSearch::cost)
      .def_prop_ro("moves", &CircuitSearch::moves)
      .def("best", &CircuitSearch::best);
}

}  // namespace cn122
