#include "core/src/file/pieces.hpp"

namespace keyportal::file {
namespace {

/// Takes the directory off the end of `section`.
std::vector<PieceRecord> take_directory(std::span<const std::byte>& section) {
  const auto take_last = [&](std::uint64_t bytes) {
    ByteReader::require(bytes <= section.size());
    const ByteReader last(section.last(bytes));
    section = section.first(section.size() - bytes);
    return last;
  };
  ByteReader in = take_last(take_last(sizeof(std::uint32_t)).fixed<std::uint32_t>());
  std::vector<PieceRecord> records;
  for (std::uint64_t end = 0; in.remaining() > 0;) {
    const std::uint64_t gap = in.varint();
    const PieceRecord record{end + gap, in.varint(), in.varint()};
    ByteReader::require(gap <= section.size() - end &&
                        record.bytes <= section.size() - record.offset);
    end = record.offset + record.bytes;
    records.push_back(record);
  }
  return records;
}

}  // namespace

PieceWriter::PieceWriter(Loops& loops, std::span<const std::byte> earlier)
    : loops_(loops), earlier_(earlier) {
  if (!earlier.empty()) earlier_records_ = take_directory(earlier_);
}

void PieceWriter::add_run(Buffer<std::byte> bytes) {
  size_ += runs_.emplace_back(owned_.emplace_back(std::move(bytes))).size();
}

void PieceWriter::write_anew(std::size_t count, const Write& write) {
  add_run(std::exchange(plain_, {}).finish());
  auto pieces = map_ranges(loops_, count, items_a_piece, [&](std::size_t begin, std::size_t end) {
    ByteWriter out;
    const std::uint64_t carry = write(begin, end, out);
    return std::pair(carry, std::move(out).finish());
  });
  for (auto& [carry, bytes] : pieces) {
    records_.push_back({size_, bytes.size(), carry});
    add_run(std::move(bytes));
  }
}

void PieceWriter::write_once(std::size_t count, const Write& write) {
  if (earlier_.empty()) return write_anew(count, write);
  add_run(std::exchange(plain_, {}).finish());
  for (std::size_t first = 0; first < count; first += items_a_piece) {
    const PieceRecord same = earlier_records_.at(records_.size());
    records_.push_back({size_, same.bytes, same.carry});
    size_ += runs_.emplace_back(earlier_.subspan(same.offset, same.bytes)).size();
  }
}

Buffer<std::byte> PieceWriter::finish() && {
  add_run(std::exchange(plain_, {}).finish());
  const std::uint64_t body = size_;
  std::uint64_t end = 0;
  for (const PieceRecord& record : records_) {
    for (const std::uint64_t field : {record.offset - end, record.bytes, record.carry})
      plain_.varint(field);
    end = record.offset + record.bytes;
  }
  add_run(std::exchange(plain_, {}).finish());
  plain_.fixed<std::uint32_t>(size_ - body);
  add_run(std::move(plain_).finish());
  Buffer<std::byte> section;
  append_runs(loops_, section, runs_);
  return section;
}

PieceReader::PieceReader(std::span<const std::byte> section, bool has_directory, Loops& loops)
    : loops_(loops),
      body_(section),
      records_(has_directory ? std::optional(take_directory(body_)) : std::nullopt),
      plain_(body_) {}

std::uint64_t PieceReader::read(std::size_t count, const Read& read) {
  std::uint64_t carry = 0;
  if (!records_) {
    for (std::size_t begin = 0; begin < count; begin += items_a_piece)
      carry = read(begin, std::min(count, begin + items_a_piece), plain_, carry);
    return carry;
  }
  const std::size_t pieces = (count + items_a_piece - 1) / items_a_piece;
  ByteReader::require(pieces <= records_->size() - next_record_);
  const auto own =
      std::span(*records_).subspan(std::exchange(next_record_, next_record_ + pieces), pieces);
  for (const PieceRecord& record : own) {
    ByteReader::require(record.offset == body_.size() - plain_.remaining());
    plain_.bytes(record.bytes);
  }
  const auto carries = map_ranges(loops_, count, items_a_piece, [&](auto begin, auto end) {
    const PieceRecord& record = own[begin / items_a_piece];
    ByteReader in(body_.subspan(record.offset, record.bytes));
    const std::uint64_t next = read(begin, end, in, record.carry);
    ByteReader::require(in.remaining() == 0);
    return next;
  });
  for (std::size_t i = 0; i < pieces; ++i)
    ByteReader::require(own[i].carry == std::exchange(carry, carries[i]));
  return carry;
}

void PieceReader::finish() const {
  ByteReader::require(plain_.remaining() == 0 && (!records_ || next_record_ == records_->size()));
}

}  // namespace keyportal::file
