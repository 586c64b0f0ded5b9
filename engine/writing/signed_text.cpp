#include "engine/writing/signed_text.hpp"

#include <fcntl.h>

#include <charconv>

#include "engine/runtime/errors.hpp"
#include "engine/runtime/fnv_hash.hpp"
#include "engine/writing/file.hpp"

namespace sumforge::engine {
namespace {

std::string with_signature(std::string_view kind, const SignedText& text) {
  const std::string lines = fmt::format("sumforge {} {}\n{}", kind, text.version, text.body);
  return fmt::format("{}check {:016x}\n", lines, fnv_hash(lines));
}

}  // namespace

SignedText load_signed(const std::filesystem::path& path, std::string_view kind, int newest,
                       std::string_view remedy) {
  const File file(path, O_RDONLY);
  const std::string start = fmt::format("sumforge {} ", kind);
  // The start is read apart, so that a large file of another kind is refused at once.
  std::string all(start.size(), '\0');
  all.resize(file.read_at(0, all));
  if (all == start) {
    all.resize(file.size());
    all.resize(file.read_at(0, all));
    SignedText text;
    std::from_chars(all.data() + std::min(all.size(), start.size()), all.data() + all.size(),
                    text.version);
    if (text.version > newest) {
      reject("the {} {} has format version {}, which needs a later sumforge", kind, path.string(),
             text.version);
    }
    const std::size_t first = all.find('\n') + 1;
    text.body = all.substr(first, all.rfind("check ") - first);
    if (all == with_signature(kind, text)) return text;
  }
  reject("the {} {} is damaged; {}", kind, path.string(), remedy);
}

void save_signed(const std::filesystem::path& path, std::string_view kind, const SignedText& text) {
  File fresh(path.string() + ".new", O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW);
  fresh.write(with_signature(kind, text));
  fresh.sync();
  rename_durably(fresh.path(), path);
}

}  // namespace sumforge::engine
