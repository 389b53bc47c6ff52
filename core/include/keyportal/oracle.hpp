// The frozen oracle: its queries and its file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <keyportal/graph.hpp>
#include <keyportal/ids.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace keyportal {

enum class Method : std::uint8_t {
  gu_xu,     ///< d <= answer <= (1 + epsilon) d, with the fastest build and query
  thorup,    ///< the same guarantee, in a smaller file on meshes and maps
  additive,  ///< d <= answer <= d + epsilon * the diameter of the pair's component
};

/// "gu-xu", "thorup" or "additive". Parsing throws UsageError.
std::string_view method_name(Method method) noexcept;
Method parse_method(std::string_view name);

/// How a build with eta finds the distances to the portals.
enum class Sweeps : std::uint8_t {
  automatic,  ///< for each cluster, whichever of the two takes less work
  dijkstra,   ///< searches inside each node: near-linear work, for a somewhat larger oracle
  products,   ///< dense (min, +) products: memory that is square in a separator
};

/// "auto", "dijkstra" or "products". Parsing throws UsageError.
std::string_view sweeps_name(Sweeps sweeps) noexcept;
Sweeps parse_sweeps(std::string_view name);

struct OracleInfo {
  std::uint64_t vertices = 0;
  std::uint64_t edges = 0;
  std::uint64_t components = 0;
  Method method = Method::gu_xu;
  double epsilon = 0;
  std::optional<unsigned> eta{};
  /// The size of the saved file.
  std::uint64_t bytes = 0;
  std::uint32_t format_version = 0;
  std::uint64_t scales = 0;
  std::uint64_t clusters = 0;
  std::uint64_t classes = 0;
  std::uint64_t key_portal_tables = 0;
  /// No query makes more probes than this.
  std::uint64_t max_probes = 0;
  /// `edges` then counts arcs, and `components` the strongly connected ones.
  bool directed = false;
  /// What the build was asked for. It is `automatic` without an eta, and before format version 3.
  Sweeps sweeps = Sweeps::automatic;
  /// How the index is laid out: "labels", "exit-labels", "covers" or "connections"; in an old file
  /// also "key-portals" or "borrowing-labels". The text lives as long as the program.
  std::string_view layout{};
  /// The counts of vertices, edges and components are those of the graph without its turns.
  bool turns = false;
  bool keeps_metres = false;
};

/// Of a fastest route. Both are infinite where there is no path.
struct Travel {
  double seconds = 0;
  double metres = 0;
};

/// The part that a vertex plays in one scale, for pictures and studies.
struct VertexRole {
  static constexpr std::uint32_t none = UINT32_MAX;

  /// Its home cluster, or `none` where the scale leaves it out.
  std::uint32_t cluster = none;
  /// The level of the separator that it lies on, from 0 at the root, or `none` inside a leaf,
  /// and in a tree or a chain that has no rows.
  std::uint32_t separator_level = none;
  bool portal = false;
};

struct OpenOptions {
  /// Without checksums the structure is still checked, but an altered distance goes unnoticed.
  bool verify_checksums = true;
  /// Map the file, so that processes share one copy, in place of reading it into huge pages.
  /// Queries may be slower, and the file may be replaced but must not be written to while open.
  /// A file larger than half of the free memory is always mapped.
  bool shared_mapping = false;
  /// The most threads that read and check a large file; 0 takes what the process may use.
  unsigned threads = 1;
};

struct SaveOptions {
  /// The most threads that write a large file; 0 takes what the process may use.
  unsigned threads = 0;
};

/// A cheap, shared, immutable handle that any thread may use.
class Oracle {
 public:
  /// Throws OracleFileError for a file that is cut, altered, foreign or newer.
  static Oracle open(const std::filesystem::path& path, const OpenOptions& options = {});
  /// Writes beside the target, flushes and renames: the target is always one whole oracle.
  void save(const std::filesystem::path& path) const;
  void save_with(const std::filesystem::path& path, const SaveOptions& options) const;

  /// These throw UnknownVertexError.
  [[nodiscard]] Vertex vertex(std::string_view id) const;
  [[nodiscard]] Vertex vertex(std::int64_t id) const;
  [[nodiscard]] std::string id(Vertex vertex) const;

  /// From u to v; infinity where there is no path. No search, no lock, no allocation.
  /// Throws UnknownVertexError for a handle out of range.
  [[nodiscard]] double distance(Vertex u, Vertex v) const;
  /// out[i] = distance(sources[i], targets[i]), overlapping the memory reads of many pairs.
  /// Throws UsageError unless the three spans are equally long.
  void distances(std::span<const Vertex> sources, std::span<const Vertex> targets,
                 std::span<double> out) const;
  /// The same query, with the metres. Throws UsageError unless the oracle keeps them.
  [[nodiscard]] Travel travel(Vertex u, Vertex v) const;
  /// How many probes distance(u, v) makes, counted by running it.
  [[nodiscard]] std::uint64_t probes(Vertex u, Vertex v) const;

  [[nodiscard]] const Graph& graph() const noexcept;
  [[nodiscard]] const OracleInfo& info() const noexcept;
  /// One role for each vertex. Scale 0 serves the nearest pairs.
  /// Throws UsageError unless scale < info().scales.
  [[nodiscard]] std::vector<VertexRole> roles(std::uint64_t scale) const;

 private:
  friend struct OracleAccess;
  struct State;
  explicit Oracle(std::shared_ptr<const State> state);
  std::shared_ptr<const State> state_;
};

}  // namespace keyportal
