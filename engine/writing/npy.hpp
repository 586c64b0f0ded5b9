// The header of NumPy's file format, version 1.0, for an array of 64-bit words with two axes.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace sumforge::engine {

inline constexpr std::string_view npy_magic = "\x93NUMPY";
/// The header has this size whatever the shape, so it can be filled in once the listing is over.
inline constexpr std::size_t npy_header_bytes = 128;

struct NpyShape {
  std::uint64_t rows = 0;
  std::uint64_t words = 0;
};

std::string npy_header(NpyShape shape);

/// Returns the size of the whole header, going by its first ten bytes.
std::size_t npy_header_size(std::string_view start);
/// Returns nothing unless the header is that of such an array, with its rows one after another.
std::optional<NpyShape> npy_shape_in(std::string_view header);

}  // namespace sumforge::engine
