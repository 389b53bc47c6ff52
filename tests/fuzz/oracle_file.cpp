// Opens each input without checksums. What opens may answer wrongly, but must stay inside its
// bytes.
#include <algorithm>
#include <keyportal/oracle.hpp>
#include <vector>

#include "core/src/questions/site_answers.hpp"
#include "tests/fuzz/harness.hpp"

namespace keyportal::fuzz {
namespace {

/// Every vertex, against a near one and two far ones.
void ask_distances(const Oracle& oracle) {
  const std::uint32_t count = std::min(oracle.graph().vertex_count(), 2000U);
  std::vector<Vertex> sources;
  std::vector<Vertex> targets;
  for (std::uint32_t u = 0; u < count; ++u) {
    for (const std::uint32_t v : {(u + 1) % count, u * 7 % count, count - 1 - u}) {
      sources.push_back({u});
      targets.push_back({v});
      (void)oracle.distance({u}, {v});
    }
    (void)oracle.probes({u}, targets.back());
  }
  std::vector<double> answers(sources.size());
  oracle.distances(sources, targets, answers);
  for (const auto& [rows, columns] :
       {std::pair<std::size_t, std::size_t>(40, 40), {13, 60}, {1, 300}}) {
    if (targets.size() < columns) continue;
    answers.resize(rows * columns);
    vertex_matrix(oracle, std::span(targets).first(rows), std::span(targets).first(columns),
                  answers.data(), columns);
  }
}

}  // namespace
}  // namespace keyportal::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace keyportal;
  const fuzz::MemoryFile file(data, size);
  fuzz::allow_refusal([&] {
    const Oracle oracle = Oracle::open(file.path(), {.verify_checksums = false});
    fuzz::check_graph(oracle.graph());
    fuzz::ask_distances(oracle);
    for (std::uint64_t scale = 0; scale < std::min<std::uint64_t>(oracle.info().scales, 8);
         ++scale) {
      fuzz::require(oracle.roles(scale).size() == oracle.graph().vertex_count());
    }
  });
  return 0;
}
