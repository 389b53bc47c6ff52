// Formats that are not read, known by their first bytes so that the refusal can say what to do.
#pragma once

#include "core/src/read/text/byte_stream.hpp"

namespace keyportal::read {

/// Throws InputError for a binary format that it knows. It does not wait on a pipe of text.
ByteStream refuse_foreign_bytes(ByteStream bytes);

/// The same for formats of text that could pass for a table: the cause, or else nothing.
std::string_view foreign_text(std::string_view head, std::string_view extension);

}  // namespace keyportal::read
