// The long arrays of a source section, in pieces that are encoded and decoded at once.
//
// The pieces lie end to end, as if one writer had gone through them all. A directory at the end of
// the section gives the size of each and its carry: the one number that a reader would bring along
// from the pieces before.
#pragma once

#include <functional>
#include <optional>

#include "core/src/file/byte_stream.hpp"
#include "core/src/parallel/loops.hpp"

namespace keyportal::file {

/// Vertices or numbers. It is part of the format.
inline constexpr std::size_t items_a_piece = std::size_t{1} << 14;

struct PieceRecord {
  /// From the start of the section.
  std::uint64_t offset = 0;
  std::uint64_t bytes = 0;
  std::uint64_t carry = 0;
};

class PieceWriter {
 public:
  /// Writes the items from `begin` to `end`, and returns the carry that they start with.
  using Write = std::function<std::uint64_t(std::size_t begin, std::size_t end, ByteWriter&)>;

  /// `earlier` is empty, or a section with a directory whose graph differs only in its lengths.
  PieceWriter(Loops& loops, std::span<const std::byte> earlier);

  /// For what lies between the arrays. It lasts until the next of them.
  ByteWriter& plain() { return plain_; }

  /// An array of lengths.
  void write_anew(std::size_t count, const Write& write);
  /// Any other array, which is copied from the earlier section if there is one.
  void write_once(std::size_t count, const Write& write);

  [[nodiscard]] Buffer<std::byte> finish() &&;

 private:
  void add_run(Buffer<std::byte> bytes);

  Loops& loops_;
  std::span<const std::byte> earlier_;
  std::vector<PieceRecord> earlier_records_;
  ByteWriter plain_;
  std::vector<Buffer<std::byte>> owned_;
  std::vector<std::span<const std::byte>> runs_;
  std::vector<PieceRecord> records_;
  std::uint64_t size_ = 0;
};

/// Throws OracleFileError for a directory that does not fit the pieces.
class PieceReader {
 public:
  /// Reads the items from `begin` to `end`, and returns the next piece's carry.
  using Read = std::function<std::uint64_t(std::size_t begin, std::size_t end, ByteReader&,
                                           std::uint64_t carry)>;

  /// Without a directory, the pieces are read in turn.
  PieceReader(std::span<const std::byte> section, bool has_directory, Loops& loops);

  ByteReader& plain() { return plain_; }
  [[nodiscard]] Loops& loops() const { return loops_; }

  /// The first carry is 0. Returns the last.
  std::uint64_t read(std::size_t count, const Read& read);

  /// Refuses anything that is left over.
  void finish() const;

 private:
  Loops& loops_;
  std::span<const std::byte> body_;
  std::optional<std::vector<PieceRecord>> records_;
  std::size_t next_record_ = 0;
  ByteReader plain_;
};

}  // namespace keyportal::file
