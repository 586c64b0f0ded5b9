#include "engine/writing/formats.hpp"

#include <fmt/format.h>

#include "engine/execution/listing.hpp"
#include "engine/planning/scoring.hpp"
#include "engine/runtime/errors.hpp"
#include "engine/writing/compression.hpp"
#include "engine/writing/labels.hpp"
#include "engine/writing/lines.hpp"
#include "engine/writing/npy.hpp"
#include "kernels/big.hpp"
#include "kernels/counting/distribution.hpp"

namespace sumforge::engine {
namespace {

static_assert(std::endian::native == std::endian::little, "bin is the masks as they are in memory");

std::vector<std::string> shown(const CheckedQuery& checked, const Layout& layout) {
  std::vector<std::string> labels = labels_of(checked, layout, layout.show);
  if (layout.show != Show::ids) return labels;
  const auto quote = layout.format == Format::jsonl ? json_string : text_word;
  for (std::string& label : labels) label = quote(label);
  return labels;
}

// What Lines takes. A bit of a field stands for several uses, so it has its label so many times.
std::vector<std::string> by_bit(std::vector<std::string> labels, const Fields& fields,
                                char separator) {
  if (fields.bits() == labels.size()) return labels;
  std::vector<std::string> texts(fields.bits());
  for (std::size_t position = 0; position < labels.size(); ++position) {
    const auto [first, bits] = fields[position];
    texts[first] = std::move(labels[position]);
    for (std::size_t bit = first + 1; bit < first + bits; ++bit)
      texts[bit] = texts[bit - 1] + separator + texts[bit - 1];
  }
  return texts;
}

Lines lines_of(std::vector<std::string> labels, const CheckedQuery& checked, Lines::Style style,
               const Run& run) {
  if (checked.repeats) {
    double bytes = 0;
    for (std::size_t i = 0; i < labels.size(); ++i)
      bytes += std::ldexp(static_cast<double>(labels[i].size() + 1),
                          static_cast<int>(checked.fields[i].bits));
    // The tables, and for each thread its copy and a line.
    run.require(bytes * (2 + 2 * run.threads()), "the text of the longest lines");
  }
  return {by_bit(std::move(labels), checked.fields, style.separator), style, run.simd()};
}

void append_number(Buffer& bytes, std::uint64_t number) {
  const fmt::format_int digits(number);
  bytes.append({digits.data(), digits.size()});
}

// Returns a function that gives the last cell of a subset's rows and the line's end. That cell is
// the score, if the query has one.
std::function<std::string(MaskView)> end_of_rows(const CheckedQuery& checked) {
  if (!checked.objective) return [](MaskView) { return "\n"; };
  return [scoring = Scoring(checked)](MaskView mask) {
    return ',' + scoring.score_of(mask).to_string() + '\n';
  };
}

// For {1..n}: a row for each subset. Lines has the sum and length itself where a bit is an element.
Encode subset_rows(const CheckedQuery& checked, const Layout& layout, const Run& run) {
  const bool is_plain = !checked.repeats && !checked.objective;
  Lines lines = lines_of(labels_of(checked, layout, Show::values), checked,
                         {"", ' ', checked.objective ? "" : "\n", is_plain}, run);
  if (is_plain) return lines;
  return [&checked, lines = std::move(lines), end_of_row = end_of_rows(checked)](
             const Block& block, Chunk& chunk) mutable {
    for (std::size_t i = 0; i < block.size(); ++i) {
      const MaskView mask = block[i].words();
      for (const Sum total : {checked.sum_of(mask), Sum{checked.length_of(mask)}}) {
        append_number(chunk.bytes, static_cast<std::uint64_t>(total));
        chunk.bytes.append(",");
      }
      lines({mask, mask.size()}, chunk);
      if (checked.objective) chunk.bytes.append(end_of_row(mask));
    }
  };
}

// For a list: a row for each member of each match, and one with no member for the empty match. All
// copies of this encoder share the number of the next match.
Encode member_rows(const CheckedQuery& checked, const Layout& layout, std::uint64_t first_match,
                   std::uint64_t step) {
  std::vector<std::string> cells = labels_of(checked, layout, Show::ids);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    cells[i] = fmt::format(",{},{},{},", i + 1, csv_cell(cells[i]),
                           checked.decimal(checked.values[i]).to_string());
  }
  return [&checked, cells, match = std::make_shared<std::uint64_t>(first_match + 1), step,
          end_of_row = end_of_rows(checked)](const Block& block, Chunk& chunk) {
    for (std::size_t i = 0; i < block.size(); ++i, *match += step) {
      const MaskView mask = block[i].words();
      const std::string sum = checked.decimal(checked.sum_of(mask)).to_string();
      const std::string end = end_of_row(mask);
      const auto row = [&](std::string_view member, std::uint32_t uses) {
        append_number(chunk.bytes, *match);
        chunk.bytes.append(member);
        chunk.bytes.append(sum);
        if (checked.repeats) {
          chunk.bytes.append(",");
          append_number(chunk.bytes, uses);
        }
        chunk.bytes.append(end);
      };
      checked.fields.for_each(
          mask, [&](std::size_t position, std::uint32_t uses) { row(cells[position], uses); });
      if (kernels::length_of(mask) == 0) row(",,,,", 0);
    }
  };
}

// Returns how many subsets fit a frame, even if each takes the most bytes that any could.
std::uint64_t subsets_per_frame(const CheckedQuery& checked, const Layout& layout) {
  std::size_t each = checked.words() * sizeof(Word);
  if (output_of({layout.format}) == Output::text) {
    constexpr std::size_t most_csv_bytes = 64;  // besides the id, for each member of a list
    std::size_t longest = 0;
    for (const std::string& label : shown(checked, layout))
      longest = std::max(longest, label.size());
    if (layout.format == Format::csv && checked.is_list) longest += most_csv_bytes;
    const Length members = std::max<Length>(checked.problem.lengths.hi, 0) + checked.base_length;
    each = std::max(each, (longest + 1) * static_cast<std::size_t>(members + 1));
  }
  return frame_bytes / each + 1;
}

// Returns the number of subsets in the slice. Without ranks, that takes a listing of its own.
std::uint64_t count_in_advance(const CheckedQuery& checked, const Slice& slice, Run& run) {
  if (const auto size = slice.size(checked, run); size && size->fits_ulong_p())
    return size->get_ui();
  if (slice.algorithm.takes_ranks()) {
    const mpz_class size = slice.clipped(kernels::count_subsets(checked.problem, run));
    if (!size.fits_ulong_p()) reject("the format npy cannot hold 2^64 subsets or more");
    return size.get_ui();
  }
  run.notice(
      "the format npy starts with the number of subsets, so they are searched for twice; with -o "
      "FILE, once is enough");
  Plan plan = make_plan(checked, slice, run);
  run_plan(plan, discarding_route(), false, run);
  const std::uint64_t subsets = run.subsets();
  run.restart_progress();
  return subsets;
}

}  // namespace

std::string npy_start(const CheckedQuery& checked, bool is_compressed, std::uint64_t subsets) {
  const std::string header = npy_header({subsets, checked.positions() == 0 ? 0 : checked.words()});
  return is_compressed ? as_uncompressed_frame(header) : header;
}

Writer::Writer(const CheckedQuery& checked, const Layout& layout, const Run& run,
               std::uint64_t first_match, std::uint64_t match_step)
    : checked_(checked), format_(layout.format) {
  if (layout.compress) {
    if (format_ == Format::digest)
      reject("the format digest is one line, so it takes no --compress");
    frame_subsets_ = subsets_per_frame(checked, layout);
    // Each thread has the bytes of a frame, the room for the compressed ones, and zstd's tables.
    run.require(3.0 * frame_bytes * run.threads(), "compression");
  }
  switch (format_) {
    case Format::text:
      encode_ = lines_of(shown(checked, layout), checked, {"", ' ', "\n"}, run);
      break;
    case Format::jsonl:
      encode_ = lines_of(shown(checked, layout), checked, {"[", ',', "]\n"}, run);
      break;
    case Format::csv:
      sequential_ = checked.is_list;
      header_ = checked.is_list ? "match,position,id,value,sum" : "sum,length,elements";
      if (checked.is_list && checked.repeats) header_ += ",uses";
      header_ += checked.objective ? ",score\n" : "\n";
      encode_ = checked.is_list ? member_rows(checked, layout, first_match, match_step)
                                : subset_rows(checked, layout, run);
      break;
    case Format::digest:
      encode_ = [add_up = run.simd().add_up](const Block& block, Chunk& chunk) {
        chunk.checksum += add_up(block.words.data(), block.words.size());
      };
      break;
    case Format::bin:
    case Format::npy:
      if (checked.positions() == 0) encode_ = [](const Block&, Chunk&) {};  // no words at all
      break;
    default:
      reject("there is no such format");
  }
}

// A compressed file always has a frame, since zstd refuses an empty file.
std::string Writer::header(std::uint64_t subsets, bool is_first_shard) const {
  if (format_ == Format::npy) return npy_start(checked_, frame_subsets_ > 0, subsets);
  const std::string text = is_first_shard ? header_ : "";
  return frame_subsets_ > 0 ? as_uncompressed_frame(text) : text;
}

std::string Writer::footer(const Written& written) const {
  if (format_ != Format::digest) return "";
  return fmt::format("{} {:016x}\n", written.subsets, written.checksum);
}

Route Writer::route(const ByteSink& sink, Written& written, std::function<void()> after) const {
  const auto deliver = [&sink, &written, after = std::move(after)](const Chunk& chunk, unsigned) {
    if (chunk.bytes.size() > 0) sink(chunk.bytes.text());
    written.bytes += chunk.bytes.size();
    written.subsets += chunk.subsets;
    written.checksum += chunk.checksum;
    if (after) after();
  };
  return {.encode = encode_,
          .sequential = sequential_,
          .deliver = deliver,
          .chunk_subsets = frame_subsets_,
          .pack = frame_subsets_ > 0 ? frame_packer() : Pack()};
}

void write_listing(const CheckedQuery& checked, const Layout& layout, const Slice& slice,
                   Destination destination, const ByteSink& sink, Written& written, Run& run) {
  Slice rest = slice;
  rest.advance(written.subsets);
  const Shard jobs = slice.jobs;
  const Writer writer(checked, layout, run,
                      kernels::to_uint64(slice.first) + jobs.index + written.subsets * jobs.count,
                      jobs.count);
  const bool counts_first = layout.format == Format::npy && destination == Destination::stream;
  const std::uint64_t subsets = counts_first ? count_in_advance(checked, slice, run) : 0;
  Plan plan = make_plan(checked, rest, run);
  const auto put = [&](const std::string& bytes) {
    if (!bytes.empty()) sink(bytes);
    written.bytes += bytes.size();
  };
  if (written.bytes == 0) put(writer.header(subsets, run.options().shard.index == 0));
  // With bookmarks, only the end of a job is a safe point. With ranks, every subset is one.
  const auto after_each = [&] {
    if (!plan.bookmarks) run.reach_safe_point();
  };
  run_plan(plan, writer.route(sink, written, after_each), run.options().ordered, run);
  put(writer.footer(written));
}

double least_bytes(const CheckedQuery& checked, const Layout& layout, const Slice& slice,
                   Run& run) {
  if (layout.format == Format::digest || layout.compress) return 0;
  const auto size = slice.size(checked, run);
  if (!size) return 0;
  const double subsets = kernels::to_double(*size);
  if (output_of(layout) == Output::masks)
    return subsets * static_cast<double>(checked.words() * sizeof(Word));

  // The exact size takes a count by element, which is worth it only between these, and if quick.
  constexpr double few_subsets = 1e5;
  constexpr double beyond_any_disk = 1e18;
  constexpr double most_table_bytes = 8e6;
  const kernels::Problem& problem = checked.problem;
  const kernels::Grouping by_element{.element = true};
  const bool whole = slice.first == 0 && !slice.most;
  if (!whole || subsets < few_subsets || subsets > beyond_any_disk || problem.repeats ||
      kernels::tabulation_cost(problem, by_element).bytes >
          std::min(run.memory(), most_table_bytes)) {
    return subsets *
           static_cast<double>(std::max<Length>(1, 2 * (problem.lengths.lo + checked.base_length)));
  }
  const auto labels =
      labels_of(checked, layout, layout.format == Format::csv ? Show::values : layout.show);
  double bytes = layout.format == Format::text ? 0 : 2 * subsets;
  kernels::tabulate(problem, by_element, run,
                    [&](const kernels::Group& group, const mpz_class& count) {
                      bytes += count.get_d() * static_cast<double>(labels[group.bit].size() + 1);
                    });
  return bytes;
}

}  // namespace sumforge::engine
