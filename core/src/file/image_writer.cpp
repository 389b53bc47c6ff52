#include "core/src/file/image_writer.hpp"

#include "core/src/file/container.hpp"
#include "core/src/oracle_state.hpp"

namespace keyportal {

struct ImageWriter::Parts {
  file::Source source;
  file::Pages pages;
};

ImageWriter::ImageWriter(const Graph& graph, const Recipe& recipe, std::size_t index_bytes)
    : parts_(std::make_unique<Parts>(Parts{{graph, recipe}, file::Pages::anonymous(index_bytes)})) {
}

ImageWriter::~ImageWriter() = default;

std::span<std::byte> ImageWriter::index() { return parts_->pages.bytes(); }

Oracle ImageWriter::finish() && {
  const std::span<const std::byte> bytes = index();
  return OracleAccess::make(std::make_shared<const OracleAccess::State>(
      std::move(parts_->source), std::move(parts_->pages), bytes, index::Origin::just_built,
      file::format_version));
}

}  // namespace keyportal
