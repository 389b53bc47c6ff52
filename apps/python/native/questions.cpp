// Distances, matrices, neighbours, snapping, routes and pictures.
#include <keyportal/matrix.hpp>
#include <keyportal/nearby.hpp>
#include <keyportal/picture.hpp>
#include <keyportal/route.hpp>
#include <keyportal/snap.hpp>

#include "apps/python/native/waiting.hpp"

namespace keyportal::python {
namespace {

using Path = std::filesystem::path;
using Found = std::pair<Result<std::uint32_t>, Result<double>>;

/// Neighbours or snaps, as an array of indexes and one of distances.
template <typename Find>
Found find_without_gil(const Find& find) {
  std::vector<std::uint32_t> indexes;
  std::vector<double> distances;
  {
    const nb::gil_scoped_release released;
    for (const auto& [vertex, distance] : find()) {
      indexes.push_back(vertex.index);
      distances.push_back(distance);
    }
  }
  return {to_numpy(std::move(indexes)), to_numpy(std::move(distances))};
}

Result<double> distances_of(const Oracle& oracle, const Indexes& sources, const Indexes& targets) {
  std::vector<double> answers(sources.size());
  {
    const nb::gil_scoped_release released;
    oracle.distances(vertices_of(sources), vertices_of(targets), answers);
  }
  return to_numpy(std::move(answers));
}

Result<double> matrix_of(const Oracle& oracle, const Indexes& sources, const Indexes& targets,
                         unsigned threads, const nb::handle& progress) {
  const auto fill = [oracle, threads, rows = vertices_of(sources),
                     columns = vertices_of(targets)](Job& job) {
    std::vector<double> cells(rows.size() * columns.size());
    distance_matrix(oracle, rows, columns, cells, {threads, job.reporter("matrix"), job.stop()});
    return cells;
  };
  return to_numpy(wait_for(progress, fill));
}

void save_matrix_to(const Oracle& oracle, const Indexes& sources, const Indexes& targets,
                    const Path& path, unsigned threads, const nb::handle& progress) {
  const MatrixFormat format = path.extension() == ".npy" ? MatrixFormat::npy : MatrixFormat::csv;
  Job::run(progress, [=, rows = vertices_of(sources), columns = vertices_of(targets)](Job& job) {
    save_matrix(oracle, rows, columns, format, path, {threads, job.reporter("matrix"), job.stop()});
  });
}

Found snap_points(const Snapper& snapper, const Table& points) {
  return find_without_gil([&] {
    std::vector<Snap> snaps(points.shape(0));
    for (std::size_t i = 0; i < snaps.size(); ++i) {
      Position position{points(i, 0), points(i, 1)};
      if (points.shape(1) == 3) position.z = points(i, 2);
      snaps[i] = snapper.snap(position);
    }
    return snaps;
  });
}

Result<std::uint32_t> route_indexes(const Route& route) {
  std::vector<std::uint32_t> indexes;
  indexes.reserve(route.vertices.size());
  for (const Vertex vertex : route.vertices) indexes.push_back(vertex.index);
  return to_numpy(std::move(indexes));
}

void bind_distances(nb::module_& module) {
  using nb::arg;
  module.def("distance", [](const Oracle& oracle, std::uint32_t u, std::uint32_t v) {
    return oracle.distance({u}, {v});
  });
  module.def("distances", distances_of);
  module.def("matrix", matrix_of, arg("oracle"), arg("sources"), arg("targets"), arg("threads"),
             arg("progress").none());
  module.def("save_matrix", save_matrix_to, arg("oracle"), arg("sources"), arg("targets"),
             arg("path"), arg("threads"), arg("progress").none());
  module.def("nearest", [](const Oracle& oracle, std::uint32_t source, const Indexes& targets,
                           std::size_t count) {
    return find_without_gil([&] { return nearest(oracle, {source}, vertices_of(targets), count); });
  });
  module.def("within", [](const Oracle& oracle, std::uint32_t source, const Indexes& targets,
                          double radius) {
    return find_without_gil([&] { return within(oracle, {source}, vertices_of(targets), radius); });
  });
}

void bind_places(nb::module_& module) {
  nb::class_<Snapper>(module, "Snapper")
      .def_static(
          "make",
          [](const Oracle& oracle, std::optional<double> radius, bool largest_component) {
            return Snapper(oracle.graph(), {radius, largest_component});
          },
          nb::arg("oracle"), nb::arg("radius").none(), nb::arg("largest_component"), WithoutGil())
      .def("snap", snap_points);
  nb::class_<Route>(module, "Route")
      .def_ro("length", &Route::length)
      .def("indexes", route_indexes)
      .def("geojson", [](const Route& route, const Oracle& oracle) {
        return to_geojson(oracle.graph(), route);
      });
  nb::class_<Router>(module, "Router")
      .def_static(
          "make", [](const Oracle& oracle) { return Router(oracle); }, WithoutGil())
      .def(
          "route",
          [](const Router& router, std::uint32_t u, std::uint32_t v) {
            return router.route({u}, {v});
          },
          WithoutGil());
}

void bind_pictures(nb::module_& module) {
  module.def(
      "draw_distances",
      [](const Oracle& oracle, std::uint32_t source, const Path& path, std::uint32_t width) {
        draw_distances(oracle, {source}, path, {.width = width});
      },
      WithoutGil());
  module.def(
      "draw_scale",
      [](const Oracle& oracle, std::uint64_t scale, const Path& path, std::uint32_t width,
         std::uint32_t levels) {
        draw_scale(oracle, scale, path, {width, levels});
      },
      WithoutGil());
}

}  // namespace

void bind_questions(nb::module_& module) {
  bind_distances(module);
  bind_places(module);
  bind_pictures(module);
}

}  // namespace keyportal::python
