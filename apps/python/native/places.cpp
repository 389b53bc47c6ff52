// Snapping and routes.
#include <cmath>
#include <cstddef>

#include "apps/python/native/bindings.hpp"

namespace keyportal::python {
namespace {

// The layout of RECORD in _locations.py.
static_assert(sizeof(Location) == 48 && offsetof(Location, share) == 8 &&
              offsetof(Location, curve) == 16 && offsetof(Location, approach) == 24);

/// The locations' bytes, the x and y of each, their distances, and the errors that were skipped.
nb::tuple land_points(const Snapper& snapper, const Table& points, bool skip_bad) {
  std::vector<Location> locations(points.shape(0));
  std::vector<double> positions(2 * locations.size(), NAN);
  std::vector<double> distances(locations.size(), NAN);
  std::vector<std::string> skipped;
  {
    const nb::gil_scoped_release released;
    for (std::size_t i = 0; i < locations.size(); ++i) try {
        Position position{points(i, 0), points(i, 1)};
        if (points.shape(1) == 3 && !std::isnan(points(i, 2))) position.z = points(i, 2);
        const Landing landing = snapper.land(position);
        locations[i] = landing.location;
        positions[2 * i] = landing.position.x;
        positions[2 * i + 1] = landing.position.y;
        distances[i] = landing.distance;
      } catch (const InputError& error) {
        if (!skip_bad) throw;
        skipped.push_back("row " + std::to_string(i) + ": " + error.what());
      }
  }
  const auto* const bytes = reinterpret_cast<const std::uint8_t*>(locations.data());
  return nb::make_tuple(to_numpy(std::vector(bytes, bytes + locations.size() * sizeof(Location))),
                        to_numpy(std::move(positions)), to_numpy(std::move(distances)), skipped);
}

Result<std::uint32_t> trip_indexes(const Trip& trip) {
  std::vector<std::uint32_t> indexes;
  indexes.reserve(trip.route.vertices.size());
  for (const Vertex vertex : trip.route.vertices) indexes.push_back(vertex.index);
  return to_numpy(std::move(indexes));
}

}  // namespace

void bind_places(nb::module_& module) {
  nb::class_<Snapper>(module, "Snapper")
      .def_static(
          "make",
          [](const Oracle& oracle, std::optional<double> radius, bool largest_component,
             const std::string& to, bool add_distance, bool anywhere) {
            return Snapper(oracle,
                           {radius, largest_component, parse_snap_to(to), add_distance, anywhere});
          },
          nb::arg("oracle"), nb::arg("radius").none(), nb::arg("largest_component"), nb::arg("to"),
          nb::arg("add_distance"), nb::arg("anywhere"), WithoutGil())
      .def("land", land_points);
  nb::class_<Trip>(module, "Trip")
      .def_prop_ro("length", [](const Trip& trip) { return trip.route.length; })
      .def_ro("metres", &Trip::metres)
      .def("indexes", trip_indexes)
      .def("geojson", [](const Trip& trip, const Oracle& oracle) {
        return trip_to_geojson(oracle.graph(), trip);
      });
  nb::class_<Router>(module, "Router")
      .def_static(
          "make", [](const Oracle& oracle) { return Router(oracle); }, WithoutGil())
      .def("trip", [](const Router& router, const Records& source, const Records& target) {
        const nb::gil_scoped_release released;
        return router.trip(locations_of(source).at(0), locations_of(target).at(0));
      });
}

}  // namespace keyportal::python
