// What the fuzz targets share. They go through the public interface, so an input has to be a file.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <keyportal/errors.hpp>
#include <keyportal/read.hpp>
#include <string>

namespace keyportal::fuzz {

inline void require(bool holds) {
  if (!holds) std::abort();
}

class MemoryFile {
 public:
  MemoryFile(const std::uint8_t* data, std::size_t size) {
    require(write(descriptor_, data, size) == static_cast<ssize_t>(size));
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor_); }

  [[nodiscard]] std::filesystem::path path() const {
    return "/proc/self/fd/" + std::to_string(descriptor_);
  }

 private:
  int descriptor_ = memfd_create("input", 0);
};

/// A refusal is a pass, provided that it names the file. Any other exception is a finding.
template <class Action>
void allow_refusal(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    require(!error.file().empty());
  }
}

inline void check_graph(const Graph& graph) {
  for (const Edge& edge : graph.edges()) {
    require(graph.directed() ? edge.u != edge.v : edge.u < edge.v);
    require(std::max(edge.u, edge.v) < graph.vertex_count() && edge.length >= 0);
    require(graph.ids().find(graph.ids().name({edge.v})) == Vertex{edge.v});
  }
}

}  // namespace keyportal::fuzz
