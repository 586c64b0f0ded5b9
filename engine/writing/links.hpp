// Where a file name leads.
#pragma once

#include <filesystem>
#include <optional>

namespace sumforge::engine {

struct LinkEnd {
  /// Need not exist.
  std::filesystem::path path;
  /// Whether it stands for a file that some process has open, as /dev/stdout and /dev/fd/3 do. Such
  /// a name is not followed any further: it means the open file, whatever that is called now.
  bool is_open_file = false;
  /// If that process is this one.
  std::optional<int> descriptor = {};
};

/// Follows `name` for as long as it is a symbolic link.
LinkEnd follow_links(const std::filesystem::path& name);

}  // namespace sumforge::engine
