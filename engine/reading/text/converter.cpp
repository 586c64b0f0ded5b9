#include "engine/reading/text/converter.hpp"

#include <array>
#include <cerrno>
#include <cstdint>

namespace sumforge::engine {

std::optional<Utf8Converter> Utf8Converter::open(const std::string& encoding) {
  // An empty name would mean the locale's encoding, and a slash would ask iconv to drop or replace
  // what does not fit.
  if (encoding.empty() || encoding.find('/') != std::string::npos) return std::nullopt;
  auto* const opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return std::nullopt;
  return Utf8Converter(opened);
}

bool Utf8Converter::convert(std::string_view& bytes, bool is_last, std::string& text) {
  // The last call, with no input, gives what a converter holds back to combine with the next byte.
  for (bool is_flushed = false; !is_flushed && (is_last || !bytes.empty());) {
    is_flushed = bytes.empty();
    char* in = const_cast<char*>(bytes.data());
    std::size_t left = bytes.size();
    std::array<char, 1 << 16> block;
    char* out = block.data();
    std::size_t room = block.size();
    const bool failed =
        iconv(state_.get(), is_flushed ? nullptr : &in, &left, &out, &room) == SIZE_MAX;
    const int cause = errno;
    text.append(block.data(), out);
    bytes.remove_prefix(bytes.size() - left);
    if (failed && cause != E2BIG) return cause == EINVAL && !is_last;
  }
  return true;
}

}  // namespace sumforge::engine
