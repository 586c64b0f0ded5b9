#include "listing.hpp"

namespace sumforge::python {

nb::list tuples_of(const Block& block, const nb::tuple& labels) {
  const auto made = [](PyObject* object) {
    if (object == nullptr) throw nb::python_error();
    return object;
  };
  auto list = nb::steal<nb::list>(made(PyList_New(static_cast<Py_ssize_t>(block.size()))));
  for (std::size_t i = 0; i < block.size(); ++i) {
    const auto words = block[i].words();
    Py_ssize_t length = 0;
    for (const std::uint64_t word : words) length += std::popcount(word);
    PyObject* const tuple = made(PyTuple_New(length));
    PyList_SET_ITEM(list.ptr(), i, tuple);
    for (std::size_t at = 0, word = 0; word < words.size(); ++word) {
      for (std::uint64_t rest = words[word]; rest != 0; rest &= rest - 1) {
        PyTuple_SET_ITEM(
            tuple, at++,
            Py_NewRef(PyTuple_GET_ITEM(labels.ptr(), 64 * word + std::countr_zero(rest))));
      }
    }
  }
  return list;
}

Listing::Listing(const Query& query, nb::handle settings)
    : call_(settings), subsets_(call_.run([&](const Options& options) {
        return std::make_unique<Subsets>(query, options);
      })) {}

// After a fork, the helpers that the listing would wait for are not there.
Listing::~Listing() {
  if (getpid() != owner_)
    static_cast<void>(subsets_.release());  // NOLINT(bugprone-unused-return-value)
}

int Listing::traverse(PyObject* self, visitproc visit, void* arg) {
  Py_VISIT(Py_TYPE(self));
  if (nb::inst_ready(self)) Py_VISIT(nb::inst_ptr<Listing>(self)->call_.settings().ptr());
  return 0;
}

std::size_t Listing::read(std::span<std::uint64_t> words) {
  if (getpid() != owner_) throw std::runtime_error("a listing cannot be read across a fork");
  if (std::exchange(busy_, true))
    throw std::runtime_error("the listing is being read by another thread");
  const auto release = [](bool* busy) { *busy = false; };
  const std::unique_ptr<bool, decltype(release)> until_return(&busy_, release);
  return call_.run([&](const Options&) { return subsets_->read(words); });
}

nb::list Listing::tuples(const nb::tuple& labels) {
  // More would save calls, and make tuples that a loop which stops early never wants.
  constexpr std::size_t batch_words = 1024;
  std::vector<std::uint64_t> masks(batch_words);
  masks.resize(read(masks) * words());
  return tuples_of({masks, words()}, labels);
}

}  // namespace sumforge::python
