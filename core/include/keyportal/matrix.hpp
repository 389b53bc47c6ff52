// Distance matrices, in parallel. Link keyportal::keyportal.
//
// Row i and column j hold Oracle::distance(sources[i], targets[j]). All functions throw
// UnknownVertexError, Cancelled, or whatever a callback throws.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <keyportal/location.hpp>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

namespace keyportal {

struct MatrixOptions {
  /// 0 takes what the process may use, or the caller's tbb::task_arena when called inside one.
  unsigned threads = 0;
  /// Gets the fraction done, from any of the threads, one call at a time.
  std::function<void(double)> progress{};
  std::stop_token stop{};
  /// Round every cell up to a whole number, as solvers want them.
  bool integers = false;
  /// Cells are the metres along the fastest routes. Throws UsageError unless the oracle keeps them.
  bool metres = false;
};

enum class MatrixFormat : std::uint8_t {
  csv,   ///< ids as the header and the first column; distances that read back exactly
  npy,   ///< NumPy's format, of float64, without ids
  json,  ///< an object with "sources", "targets" and "distances", whose rows have null for no path
  npy_float32,  ///< as npy, with each cell rounded up
};

/// Fills `cells` row by row. Throws UsageError unless it has just the size for that.
void distance_matrix(const Oracle& oracle, std::span<const Vertex> sources,
                     std::span<const Vertex> targets, std::span<double> cells,
                     const MatrixOptions& options = {});

/// Hands the file's bytes to `write` in order, from any of the threads, one call at a time.
/// It holds 32 MB and a few more for each thread, or one row if that is longer.
void stream_matrix(const Oracle& oracle, std::span<const Vertex> sources,
                   std::span<const Vertex> targets, MatrixFormat format,
                   const std::function<void(std::string_view)>& write,
                   const MatrixOptions& options = {});

/// Streams to a file that takes the place of `path` only once it is whole. Throws DiskError too.
void save_matrix(const Oracle& oracle, std::span<const Vertex> sources,
                 std::span<const Vertex> targets, MatrixFormat format,
                 const std::filesystem::path& path, const MatrixOptions& options = {});

/// The rows or the columns of a matrix between locations.
struct NamedLocations {
  std::vector<Location> locations{};
  /// What a file calls each. Without names, that is the id of its nearer end.
  std::vector<std::string> names{};
};

/// The same three for the cells of location_distances. They throw as that does, too.
void location_matrix(const Oracle& oracle, std::span<const Location> sources,
                     std::span<const Location> targets, std::span<double> cells,
                     const MatrixOptions& options = {});
void stream_location_matrix(const Oracle& oracle, const NamedLocations& sources,
                            const NamedLocations& targets, MatrixFormat format,
                            const std::function<void(std::string_view)>& write,
                            const MatrixOptions& options = {});
void save_location_matrix(const Oracle& oracle, const NamedLocations& sources,
                          const NamedLocations& targets, MatrixFormat format,
                          const std::filesystem::path& path, const MatrixOptions& options = {});

/// Fills both matrices in one pass, whatever `options.metres` says.
void travel_matrix(const Oracle& oracle, std::span<const Location> sources,
                   std::span<const Location> targets, std::span<double> seconds,
                   std::span<double> metres, const MatrixOptions& options = {});

/// An id as a field of a CSV file: quoted where it must be, and behind an apostrophe where a
/// spreadsheet would take it for a formula.
std::string csv_field(std::string_view id);

}  // namespace keyportal
