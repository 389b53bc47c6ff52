// Distance matrices, in parallel. Link keyportal::keyportal.
//
// Row i and column j hold Oracle::distance(sources[i], targets[j]). All functions throw
// UnknownVertexError, Cancelled, or whatever a callback throws.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <keyportal/oracle.hpp>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>

namespace keyportal {

struct MatrixOptions {
  /// 0 takes what the process may use, or the caller's tbb::task_arena when called inside one.
  unsigned threads = 0;
  /// Gets the fraction done, from any of the threads, one call at a time.
  std::function<void(double)> progress{};
  std::stop_token stop{};
};

enum class MatrixFormat : std::uint8_t {
  csv,  ///< ids as the header and the first column; distances that read back exactly
  npy,  ///< NumPy's format, of float64, without ids
};

/// Fills `cells` row by row. Throws UsageError unless it has just the size for that.
void distance_matrix(const Oracle& oracle, std::span<const Vertex> sources,
                     std::span<const Vertex> targets, std::span<double> cells,
                     const MatrixOptions& options = {});

/// Hands the file's bytes to `write` in order, from any of the threads, one call at a time.
/// It holds a few megabytes for each thread, however large the matrix.
void stream_matrix(const Oracle& oracle, std::span<const Vertex> sources,
                   std::span<const Vertex> targets, MatrixFormat format,
                   const std::function<void(std::string_view)>& write,
                   const MatrixOptions& options = {});

/// Streams to a file that takes the place of `path` only once it is whole. Throws DiskError too.
void save_matrix(const Oracle& oracle, std::span<const Vertex> sources,
                 std::span<const Vertex> targets, MatrixFormat format,
                 const std::filesystem::path& path, const MatrixOptions& options = {});

/// An id as a field of a CSV file: quoted where it must be, and behind an apostrophe where a
/// spreadsheet would take it for a formula.
std::string csv_field(std::string_view id);

}  // namespace keyportal
