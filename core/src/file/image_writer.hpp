// Makes an oracle in memory: the bytes of its file, with room for the index.
#pragma once

#include <cstddef>
#include <cstdint>
#include <keyportal/oracle.hpp>
#include <memory>
#include <optional>
#include <span>

#include "core/src/index/index.hpp"

namespace keyportal {

/// The options that decide an oracle's bytes.
struct Recipe {
  Method method = Method::gu_xu;
  double epsilon = 0;
  std::optional<unsigned> eta{};
  Sweeps sweeps = Sweeps::automatic;
};

/// Takes constant time: the graph is encoded and checksums are computed when the oracle is saved.
class ImageWriter {
 public:
  ImageWriter(const Graph& graph, const Recipe& recipe, std::size_t index_bytes);
  ImageWriter(const ImageWriter&) = delete;
  ImageWriter& operator=(const ImageWriter&) = delete;
  ~ImageWriter();

  /// Zeroed, untouched, aligned to 64 bytes or more, and on huge pages where there are any.
  [[nodiscard]] std::span<std::byte> index();
  [[nodiscard]] Oracle finish() &&;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace keyportal
