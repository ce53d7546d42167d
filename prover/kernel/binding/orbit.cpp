#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>

#include "binding/binding.hpp"
#include "orbit/canonical.hpp"
#include "orbit/class_walk.hpp"

namespace nb = nanobind;

namespace cn122 {
namespace {

using namespace orbit;

constexpr size_t most_products = 200;  // so that a total of weights fits an entry of a table

int checked_side(int side) {
  if (side < 1 || side > longest_side) throw nb::value_error("outside the range of the orbit kernel");
  return side;
}

void construct(BitScheme* place, std::array<int, 3> sides, std::vector<Product> products) {
  for (int k = 0; k < 3; ++k) {
    const Bits all = outer((1 << checked_side(sides[k])) - 1, (1 << checked_side(sides[after(k)])) - 1);
    if (products.size() > most_products ||
        std::ranges::any_of(products, [&](const Product& each) { return each[k] & ~all; }))
      throw nb::value_error("outside the range of the orbit kernel");
  }
  new (place) BitScheme{sides, std::move(products)};
}

void bind_table(nb::module_& module) {
  nb::class_<Table>(module, "OrbitTable")
      .def_static("of_floors", &Table::of_floors)
      .def_static("of_weights", &Table::of_weights)
      .def("entry", &Table::entry)
      .def("set", &Table::set)
      .def("raise_all", &Table::raise_all)
      .def("least_total", &Table::least_total)
      .def("first_within", &Table::first_within);

  module.def("bases_of_side", [](int side) {
    std::vector<Bits> matrices;
    for (const Basis& basis : bases(checked_side(side))) matrices.push_back(basis.rows);
    return matrices;
  });
}

void bind_walk(nb::module_& module) {
  nb::class_<Find>(module, "ClassFind")
      .def_ro("canonical", &Find::canonical)
      .def_ro("cheapest", &Find::cheapest)
      .def_ro("lower", &Find::lower)
      .def_ro("exact", &Find::exact);

  nb::class_<ClassWalk>(module, "ClassWalk")
      .def(nb::init<std::vector<BitScheme>, std::vector<BitScheme>, std::vector<Sighting>, bool, int,
                    std::optional<int>, uint64_t>())
      .def("run",
           [](ClassWalk& self, double steps, double seconds, int stop_at) {
             return run_within(steps, seconds, [&](Budget& budget) { self.run(budget, stop_at); });
           })
      .def("finds", &ClassWalk::finds, nb::rv_policy::copy)
      .def("sightings", &ClassWalk::sightings)
      .def_prop_ro("moves", &ClassWalk::moves)
      .def_ro_static("bound_bits", &bound_bits);

  // For the tests against brute force.
  module.def("class_minimum", [](const BitScheme& scheme, bool free_basis, int cap, double steps) {
    Budget budget(steps, INFINITY);
    const auto [lower, exact, at] = Minimiser(free_basis)(scheme, cap, budget);
    return std::tuple(lower, exact, at);
  });
}

}  // namespace

void bind_orbit(nb::module_& module) {
  nb::class_<BitScheme>(module, "BitScheme")
      .def("__init__", construct)
      .def_ro("sides", &BitScheme::sides)
      .def_ro("products", &BitScheme::products)
      .def("moved", [](const BitScheme& self, Triple at) { return moved(self, bases_at(self, at)); })
      .def("canonical", [](const BitScheme& self, double steps) {
        std::optional<BitScheme> found;
        run_within(steps, INFINITY, [&](Budget& budget) { found = canonical(self, budget); });
        return found;
      });
  bind_table(module);
  bind_walk(module);
}

}  // namespace cn122
