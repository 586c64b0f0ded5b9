// The 64-bit FNV-1a hash. Checkpoints store its values, so it must never change.
#pragma once

#include <cstdint>
#include <string_view>

namespace sumforge::engine {

/// To hash several pieces as one text, pass the hash of the earlier pieces as `hash`.
constexpr std::uint64_t fnv_hash(std::string_view bytes, std::uint64_t hash = 0xcbf29ce484222325U) {
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3U;
  return hash;
}

}  // namespace sumforge::engine
