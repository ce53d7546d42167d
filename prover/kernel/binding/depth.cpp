#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "binding/binding.hpp"
#include "dense/xor_search.hpp"
#include "depth/depth_search.hpp"

namespace nb = nanobind;

namespace cn122 {
namespace {

template <class Index>
void bind_limited(nb::module_& module, const char* name) {
  using Search = DepthSearch<Index>;
  nb::class_<Search>(module, name)
      .def(
          "__init__",
          [](Search* self, int inputs, std::vector<Form> rows, bool binary, uint64_t seed,
             std::optional<typename Search::Program> start, int limit) {
            new (self) Search(Matrix{inputs, std::move(rows)}, binary, seed, std::move(start), limit);
          },
          nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg())
      .def("run",
           [](Search& self, double steps, double seconds, int stop_at) {
             return run_within(steps, seconds, [&](Budget& budget) { self.run(budget, stop_at); });
           })
      .def("adopt", &Search::adopt)
      .def_prop_ro("cost", &Search::cost)
      .def_prop_ro("unlimited_cost", &Search::unlimited_cost)
      .def_prop_ro("moves", &Search::moves)
      .def("best", &Search::best);
}

void bind_xor(nb::module_& module) {
  nb::class_<XorSearch>(module, "XorSearch")
      .def(
          "__init__",
          [](XorSearch* self, int inputs, std::vector<Form> rows, bool binary, uint64_t seed,
             std::optional<Program> start) {
            new (self) XorSearch(Matrix{inputs, std::move(rows)}, binary, seed, std::move(start));
          },
          nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none())
      .def("run",
           [](XorSearch& self, double steps, double seconds, int stop_at) {
             return run_within(steps, seconds, [&](Budget& budget) { self.run(budget, stop_at); });
           })
      .def_prop_ro("cost", &XorSearch::cost)
      .def_prop_ro("moves", &XorSearch::moves)
      .def("best", &XorSearch::best);
  module.def("is_worth_eliminating", [](int inputs, std::vector<Form> rows) {
    return is_worth_eliminating(Matrix{inputs, std::move(rows)});
  });
}

}  // namespace

void bind_depth(nb::module_& module) {
  bind_limited<DirectionIndex>(module, "DepthSearch");
  bind_limited<PointIndex>(module, "ScaledDepthSearch");
  bind_xor(module);
}

}  // namespace cn122
