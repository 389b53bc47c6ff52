// Reads each input as GeoJSON, with each way to find lengths and ends.
#include "tests/fuzz/harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace keyportal;
  const fuzz::MemoryFile file(data, size);
  for (const std::vector<std::string>& columns : std::vector<std::vector<std::string>>{
           {}, {"length"}, {"source", "target"}, {"source", "target", "length"}}) {
    fuzz::allow_refusal([&] {
      fuzz::check_graph(read_graph(
          file.path(), {.format = Format::geojson, .columns = columns, .directed = size % 2 == 0}));
    });
  }
  fuzz::allow_refusal([&] {
    fuzz::check_graph(read_graph(
        file.path(), {.format = Format::geojson, .join_within = 1, .keep_levels = size % 2 == 0}));
  });
  return 0;
}
