#include "engine/writing/npy.hpp"

#include <fmt/format.h>

#include <sstream>

namespace sumforge::engine {
namespace {

// The magic word is followed by two bytes of version and two for the size of the rest.
constexpr std::size_t npy_preamble_bytes = 10;
constexpr std::string_view npy_before_shape = "{'descr': '<u8', 'fortran_order': False, 'shape': (";

}  // namespace

std::string npy_header(NpyShape shape) {
  constexpr std::size_t rest = npy_header_bytes - npy_preamble_bytes;
  std::string header(npy_magic);
  header += {1, 0, rest, 0};
  header += fmt::format("{}{}, {}), }}", npy_before_shape, shape.rows, shape.words);
  header.resize(npy_header_bytes - 1, ' ');
  return header + '\n';
}

std::size_t npy_header_size(std::string_view start) {
  if (start.size() < npy_preamble_bytes) return npy_preamble_bytes;
  const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(start[at]); };
  return npy_preamble_bytes + byte(8) + std::size_t{256} * byte(9);
}

std::optional<NpyShape> npy_shape_in(std::string_view header) {
  if (header.size() != npy_header_size(header) || !header.starts_with(npy_magic) ||
      !header.substr(npy_preamble_bytes).starts_with(npy_before_shape))
    return std::nullopt;
  std::istringstream rest(std::string(header.substr(npy_preamble_bytes + npy_before_shape.size())));
  NpyShape shape;
  char comma = 0;
  char bracket = 0;
  rest >> shape.rows >> comma >> shape.words >> bracket;
  return rest && comma == ',' && bracket == ')' ? std::optional(shape) : std::nullopt;
}

}  // namespace sumforge::engine
