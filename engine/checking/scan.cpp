#include "engine/checking/scan.hpp"

#include <fmt/format.h>

#include "engine/checking/objection.hpp"

namespace sumforge::engine {
namespace {

constexpr std::size_t block_bytes = 256 << 10;

// The check of one file, whose records count from 1.
class Scan {
 public:
  Scan(const char* unit, const CheckedQuery& checked, kernels::RecordChecker& checker, Run& run)
      : unit_(unit), checked_(checked), checker_(checker), run_(run), before_(checker.count()) {}

  std::optional<std::string> take(MaskView masks) {
    run_.poll();
    const std::size_t words = checked_.words();
    const std::size_t good = checker_.take(masks);
    run_.add_subsets(good);
    if (good * words == masks.size()) return std::nullopt;
    return at_next(
        objection_to(masks.subspan(good * words, words), checked_).value_or("it does not match"));
  }

  std::string at_next(std::string_view fault) const {
    return fmt::format("{} {}: {}", unit_, checker_.count() - before_ + 1, fault);
  }

 private:
  const char* unit_;
  const CheckedQuery& checked_;
  kernels::RecordChecker& checker_;
  Run& run_;
  std::uint64_t before_;
};

// A file's text in pieces, with '\n' for every line end. A listing is ASCII, so of UTF-16, which a
// Windows shell may have made of it, the bytes that are not zero are enough.
class PlainText {
 public:
  explicit PlainText(StoredListing& file) : file_(file), block_(block_bytes, '\0') {}

  /// False at the end.
  bool append_to(std::string& text) {
    std::string_view bytes(block_.data(), file_.read(block_));
    if (bytes.empty()) return false;
    if (std::exchange(first_, false)) {
      wide_ = bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff");
      bytes.remove_prefix(wide_ ? 2 : bytes.starts_with("\xef\xbb\xbf") ? 3 : 0);
    }
    if (!wide_ && last_ != '\r' && bytes.find('\r') == std::string_view::npos) {
      text += bytes;
      return true;
    }
    for (const char c : bytes) {
      if (wide_ && c == '\0') continue;
      if (std::exchange(last_, c) != '\r' || c != '\n') text += c == '\r' ? '\n' : c;
    }
    return true;
  }

 private:
  StoredListing& file_;
  std::string block_;
  bool first_ = true;
  bool wide_ = false;
  char last_ = '\0';
};

}  // namespace

std::optional<std::string> scan_bin(StoredListing& file, const CheckedQuery& checked,
                                    kernels::RecordChecker& checker, Run& run) {
  const std::size_t words = checked.words();
  Scan scan("record", checked, checker, run);
  Mask block(block_bytes / sizeof(Word) / words * words);
  while (const std::size_t size =
             file.read({reinterpret_cast<char*>(block.data()), block.size() * sizeof(Word)})) {
    const std::size_t records = size / sizeof(Word) / words;
    if (auto fault = scan.take({block.data(), records * words})) return fault;
    if (records * words * sizeof(Word) != size) return scan.at_next("the file ends within it");
  }
  return std::nullopt;
}

std::optional<std::string> scan_text(StoredListing& file, const CheckedQuery& checked,
                                     const LineReader& reader, kernels::RecordChecker& checker,
                                     Run& run) {
  constexpr std::size_t most_member_bytes = 64;
  const std::size_t longest_line =
      block_bytes +
      most_member_bytes * (checked.positions() + static_cast<std::size_t>(checked.problem.uses()));
  const std::size_t words = checked.words();
  // Unless they are the empty set, blank lines are a fault only if something follows them.
  const std::optional<std::string> against_blank = objection_to(Mask(words), checked);
  bool after_blank = false;
  Scan scan("line", checked, checker, run);
  Mask masks;
  Mask mask(words);
  // An earlier line's fault comes first.
  const auto settle = [&](const std::optional<std::string>& fault) {
    if (auto earlier = scan.take(std::exchange(masks, {}))) return earlier;
    return fault ? std::optional(scan.at_next(*fault)) : std::nullopt;
  };

  PlainText source(file);
  std::string text;
  for (bool more = true; more;) {
    more = source.append_to(text);
    if (!more && !text.empty()) text += '\n';
    std::string_view rest = text;
    for (std::size_t end = 0; (end = rest.find('\n')) != std::string_view::npos;
         rest.remove_prefix(end + 1)) {
      const std::string_view line = rest.substr(0, end);
      const bool blank = against_blank && line.find_first_not_of(" \t") == std::string_view::npos;
      if (std::exchange(after_blank, blank) && !blank) return settle(against_blank);
      if (blank) continue;
      std::fill(mask.begin(), mask.end(), 0);
      if (const auto fault = reader.read(line, mask)) return settle(fault);
      masks.insert(masks.end(), mask.begin(), mask.end());
      if (masks.size() * sizeof(Word) < block_bytes) continue;
      if (auto fault = settle({})) return fault;
    }
    if (rest.size() > longest_line) return settle("it is longer than any subset");
    text.erase(0, text.size() - rest.size());
    run.poll();
  }
  return settle({});
}

}  // namespace sumforge::engine
