// Defines the parameters of a batch, and how its inputs are read.
#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <iterator>
#include <span>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace gensec {

namespace detail {

/// A range that has these need not be contiguous, since a row of a matrix has them too.
template <class Range>
concept has_data = requires(const Range& range) {
    *std::data(range);
    std::size(range);
};

template <class Range>
concept iterable = requires(const Range& range) {
    *std::ranges::begin(range);
    std::ranges::end(range);
};

/// Eigen's matrices have these, and so do its views of them.
template <class Range>
concept has_strides = has_data<Range> && requires(const Range& range) {
    range.innerStride();
    range.outerStride();
    Range::InnerStrideAtCompileTime;
};

/// Stands for a lasting range that may have to be copied, which is put off until a solve.
template <class Range> struct range_reference { const Range* range; };

template <class Range> inline constexpr bool is_range_reference = false;
template <class Range> inline constexpr bool is_range_reference<range_reference<Range>> = true;

template <class Range>
concept readable = has_data<Range> || iterable<Range> || is_range_reference<Range>;

template <readable Range> constexpr auto element_of(const Range& range) {
    if constexpr (is_range_reference<Range>) return detail::element_of(*range.range);
    else if constexpr (has_data<Range>) return *std::data(range);
    else return std::iter_value_t<decltype(std::ranges::begin(range))>{};
}

template <readable Range>
using element_t = decltype(detail::element_of(std::declval<const Range&>()));

template <class Range>
concept column = readable<Range> && std::is_arithmetic_v<element_t<Range>>;

/// Says whether the type alone shows that the elements lie side by side from `data()`.
template <class Range> consteval bool is_contiguous() {
    if constexpr (!has_data<Range>) return false;
    else if constexpr (has_strides<Range>)
        return Range::InnerStrideAtCompileTime == 1 &&
               (Range::IsVectorAtCompileTime || std::same_as<Range, typename Range::PlainObject>);
    else if constexpr (iterable<Range>)
        return std::contiguous_iterator<decltype(std::ranges::begin(std::declval<const Range&>()))>;
    else return !requires(const Range& range) {
            range[0];
        };
}

template <class Range> constexpr std::size_t size_of(const Range& range) {
    return static_cast<std::size_t>(std::size(range));
}

template <has_data Range> constexpr std::span<const element_t<Range>> view_of(const Range& range) {
    return {std::data(range), detail::size_of(range)};
}

/// Says whether they do in this very range, whatever its type allows.
template <has_data Range> constexpr bool lies_side_by_side(const Range& range) {
    if constexpr (has_strides<Range>)
        return range.innerStride() == 1 &&
               (range.outerSize() <= 1 || range.outerStride() == range.innerSize());
    else if constexpr (requires { &range[0] == std::data(range); })
        return std::size(range) == 0 ||
               &range[std::size(range) - 1] == &detail::view_of(range).back();
    else return detail::is_contiguous<Range>();
}

template <readable Range> std::vector<element_t<Range>> copy_of(const Range& range) {
    std::vector<element_t<Range>> copy;
    if constexpr (has_strides<Range>) {
        for (std::ptrdiff_t outer = 0; outer < range.outerSize(); ++outer)
            for (std::ptrdiff_t inner = 0; inner < range.innerSize(); ++inner)
                copy.push_back(
                    range.data()[outer * range.outerStride() + inner * range.innerStride()]);
    } else if constexpr (iterable<Range>) {
        for (const auto& element : range) copy.push_back(element);
    } else if constexpr (detail::is_contiguous<Range>()) {
        copy.assign(std::data(range), std::data(range) + std::size(range));
    } else {
        for (std::remove_cv_t<decltype(std::size(range))> i = 0; i < std::size(range); ++i)
            copy.push_back(range[i]);
    }
    return copy;
}

/// Gives the elements of a range as one span. They are its own if they lie side by side, and
/// otherwise a copy.
template <class Element> class packed {
public:
    template <class Range> explicit packed(const range_reference<Range>& to) : packed(*to.range) {}

    template <class Range> explicit packed(const Range& range) {
        if constexpr (has_data<Range>)
            if (detail::lies_side_by_side(range)) own_ = detail::view_of(range);
        if (own_.empty()) copy_ = detail::copy_of(range);
    }

    [[nodiscard]] std::span<const Element> span() const {
        return own_.empty() ? std::span<const Element>(copy_) : own_;
    }

private:
    std::span<const Element> own_;
    std::vector<Element> copy_;
};

template <readable Range> packed(const Range&) -> packed<element_t<Range>>;

template <class Range> inline constexpr bool is_span = false;
template <class Element, std::size_t N> inline constexpr bool is_span<std::span<Element, N>> = true;

template <class Range> inline constexpr bool is_container = false;
template <class Element, class Allocator>
inline constexpr bool is_container<std::vector<Element, Allocator>> = true;
template <class Element, std::size_t N>
inline constexpr bool is_container<std::array<Element, N>> = true;

/// Gives what `columns` keeps of an argument. It refers to a lasting range. It owns a temporary
/// vector or array, and copies any other temporary, whose elements may die with it.
template <class Argument> constexpr auto kept(Argument&& range) {
    using Range = std::remove_cvref_t<Argument>;
    constexpr bool lasts = std::is_lvalue_reference_v<Argument> || is_span<Range>;
    // `columns` has given its message.
    if constexpr (!column<Range>) return std::span<const double>();
    else if constexpr (lasts && detail::is_contiguous<Range>()) return detail::view_of(range);
    else if constexpr (lasts) return range_reference<Range>{&range};
    else if constexpr (is_container<Range>) return std::forward<Argument>(range);
    else return detail::copy_of(range);
}

} // namespace detail

/// Gathers the parameters of a batch. They are ranges of numbers, of equal length, one for each
/// argument of f after x. They are referred to, and must outlive the solve. One that is not
/// contiguous, such as a row of a matrix, is copied by each solve.
template <detail::column... Ranges> [[nodiscard]] constexpr auto columns(const Ranges&... ranges) {
    return std::tuple<decltype(detail::kept(ranges))...>(detail::kept(ranges)...);
}

/// Does the same where some are temporaries. The result owns those.
template <class... Ranges>
requires((!std::is_lvalue_reference_v<Ranges> || !detail::column<std::remove_cvref_t<Ranges>>) ||
         ...) [[nodiscard]] constexpr auto columns(Ranges&&... ranges) {
    constexpr bool are_columns = (detail::column<std::remove_cvref_t<Ranges>> && ...);
    static_assert(are_columns,
                  "gensec: each column must be a range of numbers, such as a std::vector<double>; "
                  "let f capture a value that all problems share");
    return std::tuple<decltype(detail::kept(std::forward<Ranges>(ranges)))...>(
        detail::kept(std::forward<Ranges>(ranges))...);
}

} // namespace gensec
