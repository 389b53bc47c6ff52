// An index that is altered in any one word is refused, or else answers without reading outside
// itself, which the sanitizers would report.
#include <cstring>
#include <keyportal/errors.hpp>

#include "core/src/index/index.hpp"
#include "core/src/index/records/section.hpp"
#include "tests/core/index/saved_files.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace keyportal::testing {
namespace {

struct Loaded {
  std::vector<std::uint64_t> words;
  std::uint32_t version;
  OracleInfo saved;
  std::uint32_t vertices = saved.vertices;

  Loaded(unsigned format_version, const std::string& name)
      : version(format_version), saved(Oracle::open(saved_file(version, name)).info()) {
    const std::string file = read_file(saved_file(version, name));
    std::uint64_t bytes = 0;
    std::memcpy(&bytes, file.data() + 24, sizeof bytes);
    words.resize((bytes + 7) / 8);
    std::memcpy(words.data(), file.data() + 64, bytes);
  }

  template <class Item>
  Item& at(std::uint64_t offset) {
    return *reinterpret_cast<Item*>(&words[offset / 8]);
  }

  /// Returns whether it was refused.
  [[nodiscard]] bool query() const {
    OracleInfo info = saved;
    std::unique_ptr<const index::Index> attached;
    try {
      attached = index::attach(std::as_bytes(std::span(words)), &serial_loops(), info);
    } catch (const OracleFileError&) {
      return true;
    }
    std::vector<Vertex> sources;
    std::vector<Vertex> targets;
    for (std::uint32_t v = 0; v < vertices; ++v) {
      sources.push_back({v});
      targets.push_back({v * v % vertices});
    }
    std::vector<double> out(vertices);
    attached->distances(sources, targets, out);
    for (std::uint32_t v = 0; v < vertices; ++v) {
      out[v] = attached->distance(v, targets[v].index);
      out[v] = attached->probes(v, targets[v].index);
    }
    constexpr std::size_t side = 17;
    out.resize(side * side);
    attached->matrix(
        {std::span(sources).last(side), std::span(targets).last(side), out.data(), side});
    return false;
  }
};

TEST_CASE("An index with an altered word is refused or stays within its bytes") {
  for (const auto& [version, name] : {std::pair(1, "ladder"),
                                      {1, "exact"},
                                      {1, "eta"},
                                      {1, "key-portals"},
                                      {1, "additive"},
                                      {1, "thorup"},
                                      {2, "keyed-labels"},
                                      {2, "exits"},
                                      {2, "exact-exits"},
                                      {2, "junctions"},
                                      {2, "borrowing"},
                                      {2, "directed-exits"},
                                      {2, "directed-junctions"},
                                      {2, "directed-centres"},
                                      {2, "covers"},
                                      {2, "key-lines"},
                                      {2, "thorup"},
                                      {3, "labels"},
                                      {3, "dijkstra"}}) {
    INFO(name << ", version " << version);
    Loaded loaded(version, name);
    REQUIRE_FALSE(loaded.query());
    std::size_t refused = 0;
    const std::size_t size = loaded.words.size();
    // Headers lie at both ends.
    for (std::size_t i = 0; i < size; i += i < 100 || i + 400 > size ? 1 : 7) {
      for (const std::uint64_t flip :
           {0x7fff'0000'0000'0000ULL, 0x7fff'0000ULL, 0x0101'0101'0101'0101ULL}) {
        loaded.words[i] ^= flip;
        refused += loaded.query();
        loaded.words[i] ^= flip;
      }
    }
    CHECK(refused > 20);
  }
}

TEST_CASE("A dense scale whose bits would start beyond the bitmap is refused") {
  Loaded loaded(1, "ladder");
  const auto scales =
      loaded.at<index::LabelsHeader>(loaded.at<index::SectionHeader>(0).labels.offset).scales;
  loaded.at<index::LabelScale>(scales.offset + (scales.count - 1) * sizeof(index::LabelScale))
      .first_word = 1 << 30;
  CHECK(loaded.query());
}

}  // namespace
}  // namespace keyportal::testing
