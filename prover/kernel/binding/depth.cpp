#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "binding/binding.hpp"
#include "depth/levelling.hpp"
#include "depth/limited_search.hpp"

namespace nb = nanobind;

namespace cn122 {
namespace {

template <class Index>
void bind_limited(nb::module_& module, const char* name) {
  using Search = LimitedSearch<Index>;
  using Gates = typename Search::Program;
  nb::class_<Search>(module, name)
      .def(
          "__init__",
          [](Search* self, int inputs, std::vector<Form> rows, bool binary, uint64_t seed,
             std::optional<Gates> start, int least_depth, int limit) {
            new (self)
                Search(Matrix{inputs, std::move(rows)}, binary, seed, std::move(start), least_depth, limit);
          },
          nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg())
      .def("run",
           [](Search& self, double steps, double seconds, int stop_at) {
             return run_within(steps, seconds, [&](Budget& budget) { self.run(budget, stop_at); });
           })
      .def("adopt", &Search::adopt)
      .def_prop_ro("cost", [](const Search& self) { return self.best().cost(); })
      .def_prop_ro("depth", [](const Search& self) { return depth_of(self.best()); })
      .def_prop_ro("unlimited_cost", &Search::unlimited_cost)
      .def_prop_ro("moves", &Search::moves)
      .def("best", [](const Search& self) { return self.best(); });
}

}  // namespace

void bind_depth(nb::module_& module) {
  bind_limited<DirectionIndex>(module, "DepthSearch");
  bind_limited<PointIndex>(module, "ScaledDepthSearch");
  module.def("is_worth_eliminating", [](int inputs, std::vector<Form> rows) {
    return is_worth_eliminating(Matrix{inputs, std::move(rows)});
  });
  module.def("regrouped", [](const ScaledProgram& program, uint64_t seed) {
    Random random(seed);
    return regrouped(program, random);
  });
  module.def("levelled",
             [](const Program& program, bool binary, uint64_t seed, double steps, double seconds) {
               Program found;
               const double spent = run_within(
                   steps, seconds, [&](Budget& budget) { found = levelled(program, binary, seed, budget); });
               return std::pair(std::move(found), spent);
             });
}

}  // namespace cn122
