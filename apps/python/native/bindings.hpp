// keyportal._native: the library, in terms of vertex indexes. The package around it turns ids and
// Python's graphs into these terms.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <keyportal/keyportal.hpp>
#include <memory>

namespace keyportal::python {

namespace nb = nanobind;

template <typename Value>
using Column = nb::ndarray<const Value, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Indexes = Column<std::uint32_t>;
using Table = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
template <typename Value>
using Result = nb::ndarray<nb::numpy, Value, nb::ndim<1>>;
using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

inline std::vector<Vertex> vertices_of(const Indexes& indexes) {
  std::vector<Vertex> vertices(indexes.size());
  for (std::size_t i = 0; i < vertices.size(); ++i) vertices[i] = {indexes.data()[i]};
  return vertices;
}

/// The bytes of Locations, which the package keeps in a structured array.
using Records = Column<std::uint8_t>;

inline std::vector<Location> locations_of(const Records& records) {
  std::vector<Location> locations(records.size() / sizeof(Location));
  std::copy_n(records.data(), locations.size() * sizeof(Location),
              reinterpret_cast<std::uint8_t*>(locations.data()));
  return locations;
}

/// Hands the values to NumPy without a copy.
template <typename Value, typename Allocator>
Result<Value> to_numpy(std::vector<Value, Allocator> values) {
  using Values = std::vector<Value, Allocator>;
  auto owned = std::make_unique<Values>(std::move(values));
  const nb::capsule owner(owned.get(),
                          [](void* held) noexcept { delete static_cast<Values*>(held); });
  Values* held = owned.release();
  return Result<Value>(held->data(), {held->size()}, owner);
}

void bind_names(nb::module_& module);
void bind_graph(nb::module_& module);
void bind_rasters(nb::module_& module);
void bind_oracle(nb::module_& module);
void bind_changes(nb::module_& module);
void bind_questions(nb::module_& module);
void bind_places(nb::module_& module);

/// Lets daemon threads be inside the module when the interpreter ends.
void prepare_for_exit();

std::vector<Edge> edges_of(const Indexes& us, const Indexes& vs, const Column<double>& lengths);

}  // namespace keyportal::python
