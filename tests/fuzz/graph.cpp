// Reads each input as the format that it shows, and again as the one that its last byte picks.
#include "core/src/layer/translation.hpp"
#include "tests/fuzz/harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace keyportal;
  const fuzz::MemoryFile file(data, size);
  // A last line feed picks METIS, the one text format that cannot show itself.
  constexpr int formats = static_cast<int>(Format::geojson) + 1;
  const int last = size == 0 ? 0 : data[size - 1];
  const auto picked =
      static_cast<Format>((last + static_cast<int>(Format::metis) + formats - '\n') % formats);
  for (const Format format : {Format::automatic, picked}) {
    fuzz::allow_refusal([&] {
      fuzz::check_graph(
          read_graph(file.path(), {.format = format,
                                   .strict = last >= 128,
                                   .directed = size % 3 == 0,
                                   .friction = format == Format::esri_ascii && size % 2 == 0}));
    });
  }
  fuzz::allow_refusal([&] {
    const Graph graph = read_graph(file.path(), {.format = Format::osm,
                                                 .highways = static_cast<Highways>(size % 4),
                                                 .directed = true,
                                                 .cost = Cost::time,
                                                 .turns = true});
    fuzz::check_graph(
        layer::Translation(graph, true, serial_loops()).indexed_graph(serial_loops()));
  });
  return 0;
}
