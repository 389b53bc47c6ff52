// Distances, matrices, neighbours and pictures.
#include <keyportal/matrix.hpp>
#include <keyportal/nearby.hpp>
#include <keyportal/picture.hpp>
#include <keyportal/route.hpp>
#include <keyportal/snap.hpp>

#include "apps/python/native/waiting.hpp"
#include "core/src/parallel/buffer.hpp"

namespace keyportal::python {
namespace {

using Path = std::filesystem::path;
using Found = std::pair<Result<std::uint32_t>, Result<double>>;

/// Neighbours, as an array of indexes and one of distances.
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

Result<double> distances_of_locations(const Oracle& oracle, const Records& sources,
                                      const Records& targets, bool metres) {
  std::vector<double> answers(sources.size() / sizeof(Location));
  {
    const nb::gil_scoped_release released;
    if (metres) {
      std::vector<Travel> travels(answers.size());
      location_travels(oracle, locations_of(sources), locations_of(targets), travels);
      std::ranges::transform(travels, answers.begin(), &Travel::metres);
    } else {
      location_distances(oracle, locations_of(sources), locations_of(targets), answers);
    }
  }
  return to_numpy(std::move(answers));
}

/// With both seconds and metres, the second matrix follows the first.
Result<double> matrix_of(const Oracle& oracle, const Records& sources, const Records& targets,
                         unsigned threads, bool integers, bool seconds, bool metres,
                         const nb::handle& progress) {
  const auto fill = [=, rows = locations_of(sources), columns = locations_of(targets)](Job& job) {
    const std::size_t count = rows.size() * columns.size();
    // Unset, so that each page is first touched by the thread that fills it.
    Buffer<double> cells(seconds && metres ? 2 * count : count);
    const MatrixOptions options{threads, job.reporter("matrix"), job.stop(), integers, metres};
    if (seconds && metres) {
      travel_matrix(oracle, rows, columns, std::span(cells).first(count),
                    std::span(cells).last(count), options);
    } else {
      location_matrix(oracle, rows, columns, cells, options);
    }
    return cells;
  };
  return to_numpy(wait_for(progress, fill));
}

using Side = std::pair<Records, std::vector<std::string>>;

void save_matrix_to(const Oracle& oracle, const Side& sources, const Side& targets,
                    const Path& path, unsigned threads, bool integers, bool float32, bool metres,
                    const nb::handle& progress) {
  MatrixFormat format = path.extension() == ".json" ? MatrixFormat::json : MatrixFormat::csv;
  if (path.extension() == ".npy") format = float32 ? MatrixFormat::npy_float32 : MatrixFormat::npy;
  if (float32 && format != MatrixFormat::npy_float32)
    throw UsageError("float32 is for a path that ends in .npy");
  Job::run(progress,
           [=, rows = NamedLocations{locations_of(sources.first), sources.second},
            columns = NamedLocations{locations_of(targets.first), targets.second}](Job& job) {
             save_location_matrix(oracle, rows, columns, format, path,
                                  {threads, job.reporter("matrix"), job.stop(), integers, metres});
           });
}

/// One item for each match.
struct MatchColumns {
  std::vector<std::int64_t> sources;
  std::vector<std::int64_t> targets;
  std::vector<double> distances;

  void add(std::size_t source, std::span<const Match> matches) {
    sources.insert(sources.end(), matches.size(), static_cast<std::int64_t>(source));
    for (const Match& match : matches) {
      targets.push_back(static_cast<std::int64_t>(match.target));
      distances.push_back(match.distance);
    }
  }
};

/// One source is not worth a thread.
nb::tuple find_targets(const TargetSet& targets, const Records& records, std::size_t count,
                       double radius, bool towards, unsigned threads, const nb::handle& progress) {
  const NearbyLimits limits{count, radius};
  const auto set = [targets, towards] { return towards ? targets.towards() : targets; };
  const std::vector<Location> sources = locations_of(records);
  MatchColumns found;
  if (sources.size() == 1) {
    const nb::gil_scoped_release released;
    found.add(0, set().find(sources[0], limits));
  } else {
    found = wait_for(progress, [=](Job& job) {
      MatchColumns all;
      find_nearby(set(), sources, limits, std::bind_front(&MatchColumns::add, &all),
                  {threads, job.reporter("nearest"), job.stop()});
      return all;
    });
  }
  return nb::make_tuple(to_numpy(std::move(found.sources)), to_numpy(std::move(found.targets)),
                        to_numpy(std::move(found.distances)));
}

void bind_distances(nb::module_& module) {
  using nb::arg;
  module.def("distances", distances_of);
  module.def("location_distances", distances_of_locations);
  module.def("matrix", matrix_of, arg("oracle"), arg("sources"), arg("targets"), arg("threads"),
             arg("integers"), arg("seconds"), arg("metres"), arg("progress").none());
  module.def("save_matrix", save_matrix_to, arg("oracle"), arg("sources"), arg("targets"),
             arg("path"), arg("threads"), arg("integers"), arg("float32"), arg("metres"),
             arg("progress").none());
}

void bind_neighbours(nb::module_& module) {
  using nb::arg;
  module.def(
      "nearby",
      [](const Oracle& oracle, std::uint32_t source, const Indexes& targets, std::size_t count,
         std::optional<double> radius) {
        return find_without_gil([&] {
          return radius ? within(oracle, {source}, vertices_of(targets), *radius)
                        : nearest(oracle, {source}, vertices_of(targets), count);
        });
      },
      arg("oracle"), arg("source"), arg("targets"), arg("count"), arg("radius").none());
  nb::class_<TargetSet>(module, "TargetSet")
      .def_static("every_vertex", [](const Oracle& oracle) { return TargetSet(oracle); })
      .def_static("make",
                  [](const Oracle& oracle, const Records& targets) {
                    const nb::gil_scoped_release released;
                    return TargetSet(oracle, locations_of(targets));
                  })
      .def("find", find_targets, arg("sources"), arg("count"), arg("radius"), arg("towards"),
           arg("threads"), arg("progress").none());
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
  bind_neighbours(module);
  bind_pictures(module);
}

}  // namespace keyportal::python
