#include "storage/hdf5.hpp"

#include <hdf5.h>

#include <exception>
#include <memory>
#include <new>
#include <numeric>
#include <type_traits>

namespace isleplan::hdf5 {
namespace {

static_assert(std::is_same_v<hid_t, std::int64_t>, "HDF5 1.10 or later is needed");

template <typename Result>
Result checked(Result result, const std::string& subject) {
    if (result < 0) throw Error(subject + " is missing or unusable");
    return result;
}

/// Keeps HDF5 from printing its error stack, and then gives a host program its own setting back. Not after a
/// failure, though: HDF5 1.10 leaks a damaged header, and would complain of that at exit.
class Silence {
public:
    Silence() {
        H5Eget_auto2(H5E_DEFAULT, &printer_, &data_);
        H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    }
    Silence(const Silence&) = delete;
    Silence& operator=(const Silence&) = delete;
    ~Silence() {
        if (std::uncaught_exceptions() == 0) H5Eset_auto2(H5E_DEFAULT, printer_, data_);
    }

private:
    H5E_auto2_t printer_ = nullptr;
    void* data_ = nullptr;
};

template <typename Number>
hid_t number_type() {
    if constexpr (std::is_same_v<Number, std::int32_t>) return H5T_NATIVE_INT32;
    if constexpr (std::is_same_v<Number, std::int64_t>) return H5T_NATIVE_INT64;
    return H5T_NATIVE_DOUBLE;
}

Handle string_type() {
    Handle type(H5Tcopy(H5T_C_S1), "the string type");
    checked(H5Tset_size(type.id(), H5T_VARIABLE), "the string type");
    checked(H5Tset_cset(type.id(), H5T_CSET_UTF8), "the string type");
    return type;
}

/// Properties for a new object that carries no time stamp.
Handle timeless(hid_t kind) {
    Handle properties(H5Pcreate(kind), "a property list");
    checked(H5Pset_obj_track_times(properties.id(), false), "a property list");
    return properties;
}

Shape shape_of(const Handle& space, const std::string& subject) {
    std::vector<hsize_t> sizes(checked(H5Sget_simple_extent_ndims(space.id()), subject));
    checked(H5Sget_simple_extent_dims(space.id(), sizes.data(), nullptr), subject);
    return {sizes.begin(), sizes.end()};
}

void require_single(const Handle& space, const std::string& subject) {
    if (H5Sget_simple_extent_npoints(space.id()) != 1) throw Error(subject + " is not a single value");
}

/// Takes over a string that HDF5 allocated.
std::string adopt(char* text) {
    const std::unique_ptr<char, decltype(&H5free_memory)> owner(text, H5free_memory);
    return text == nullptr ? "" : text;
}

template <typename Value>
Value read_attribute(const Handle& attribute, const std::string& subject) {
    require_single(Handle(H5Aget_space(attribute.id()), subject), subject);
    if constexpr (std::is_same_v<Value, std::string>) {
        char* text = nullptr;
        checked(H5Aread(attribute.id(), string_type().id(), &text), subject);
        return adopt(text);
    } else {
        Value value{};
        checked(H5Aread(attribute.id(), number_type<Value>(), &value), subject);
        return value;
    }
}

Scalar read_any_attribute(const Handle& attribute, const std::string& subject) {
    const H5T_class_t kind = H5Tget_class(Handle(H5Aget_type(attribute.id()), subject).id());
    if (kind == H5T_INTEGER) return read_attribute<std::int64_t>(attribute, subject);
    if (kind == H5T_FLOAT) return read_attribute<double>(attribute, subject);
    return read_attribute<std::string>(attribute, subject);
}

/// An iteration callback that adds each name to a vector of strings.
template <typename Info>
herr_t collect_name(hid_t /*group*/, const char* name, const Info* /*info*/, void* names) noexcept {
    static_cast<std::vector<std::string>*>(names)->emplace_back(name);
    return 0;
}

void* resize_image(void* /*old*/, std::size_t size, H5FD_file_image_op_t /*when*/, void* image) noexcept try {
    auto& bytes = *static_cast<std::string*>(image);
    bytes.resize(size);
    return bytes.data();
} catch (const std::bad_alloc&) {
    return nullptr;
}

/// Access to a file whose one and only copy is `bytes`.
Handle access_to(std::string& bytes) {
    H5FD_file_image_callbacks_t callbacks{
        .image_malloc = [](std::size_t size, auto when, void* image) { return resize_image({}, size, when, image); },
        .image_memcpy = [](void* same, const void*, std::size_t, auto, void*) { return same; },
        .image_realloc = resize_image,
        .image_free = [](void*, auto, void*) { return 0; },
        .udata_copy = [](void* image) { return image; },
        .udata_free = [](void*) { return 0; },
        .udata = &bytes};
    Handle access(H5Pcreate(H5P_FILE_ACCESS), "a property list");
    checked(H5Pset_fapl_core(access.id(), 4096, false), "the memory driver");
    checked(H5Pset_file_image_callbacks(access.id(), &callbacks), "the memory driver");
    checked(H5Pset_libver_bounds(access.id(), H5F_LIBVER_V18, H5F_LIBVER_V110), "the file format");
    return access;
}

/// HDF5 looks on the disk even for a file in memory. It cannot find this one.
constexpr const char* nowhere = "/dev/null/isleplan";

Group root_of(const Handle& file) { return {Handle(H5Gopen2(file.id(), "/", H5P_DEFAULT), "/"), ""}; }

}  // namespace

Handle::Handle(std::int64_t id, const std::string& subject) : id_(checked(id, subject)) {}

Handle::Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}

Handle::~Handle() {
    if (id_ != H5I_INVALID_HID) H5Idec_ref(id_);
}

Group Group::add_group(const std::string& name) const {
    const std::string path = path_of(name);
    const Handle properties = timeless(H5P_GROUP_CREATE);
    return {Handle(H5Gcreate2(handle_.id(), name.c_str(), H5P_DEFAULT, properties.id(), H5P_DEFAULT), path), path};
}

void Group::add_attribute(const std::string& name, const Scalar& value) const {
    const std::string path = path_of("@" + name);
    const auto add = [&](hid_t type, const void* data) {
        const Handle space(H5Screate(H5S_SCALAR), path);
        const Handle added(H5Acreate2(handle_.id(), name.c_str(), type, space.id(), H5P_DEFAULT, H5P_DEFAULT), path);
        checked(H5Awrite(added.id(), type, data), path);
    };
    if (const auto* integer = std::get_if<std::int64_t>(&value)) return add(H5T_NATIVE_INT64, integer);
    if (const auto* real = std::get_if<double>(&value)) return add(H5T_NATIVE_DOUBLE, real);
    const char* text = std::get<std::string>(value).c_str();
    add(string_type().id(), &text);
}

void Group::add_dataset(const std::string& name, hid_t type, const Shape& shape, const void* data) const {
    const std::string path = path_of(name);
    const std::vector<hsize_t> sizes(shape.begin(), shape.end());
    const Handle space(H5Screate_simple(static_cast<int>(sizes.size()), sizes.data(), nullptr), path);
    const Handle properties = timeless(H5P_DATASET_CREATE);
    const Handle added(
        H5Dcreate2(handle_.id(), name.c_str(), type, space.id(), H5P_DEFAULT, properties.id(), H5P_DEFAULT), path);
    if (data != nullptr) checked(H5Dwrite(added.id(), type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data), path);
}

void Group::add_text(const std::string& name, const std::string& text) const {
    const char* characters = text.c_str();
    add_dataset(name, string_type().id(), {}, &characters);
}

template <typename Number>
void Group::add_array(const std::string& name, const std::vector<Number>& numbers, const Shape& shape) const {
    if (std::reduce(shape.begin(), shape.end(), std::size_t{1}, std::multiplies()) != numbers.size()) {
        throw Error(path_of(name) + " does not fill its shape");
    }
    add_dataset(name, number_type<Number>(), shape, numbers.data());
}

void Group::add_joined(const std::string& name, const std::vector<std::span<const std::int32_t>>& pieces) const {
    std::size_t size = 0;
    for (const auto piece : pieces) size += piece.size();
    add_dataset(name, H5T_NATIVE_INT32, {size}, nullptr);
    const std::string path = path_of(name);
    const Handle data = dataset(name);
    const Handle space(H5Dget_space(data.id()), path);

    // A write costs microseconds, so small pieces are gathered first.
    constexpr std::size_t enough = 1 << 16;
    std::vector<std::int32_t> gathered;
    hsize_t written = 0;
    for (const auto& piece : pieces) {
        gathered.insert(gathered.end(), piece.begin(), piece.end());
        const hsize_t count = gathered.size();
        if (count == 0 || (count < enough && written + count < size)) continue;
        checked(H5Sselect_hyperslab(space.id(), H5S_SELECT_SET, &written, nullptr, &count, nullptr), path);
        const Handle source(H5Screate_simple(1, &count, nullptr), path);
        checked(H5Dwrite(data.id(), H5T_NATIVE_INT32, source.id(), space.id(), H5P_DEFAULT, gathered.data()), path);
        written += count;
        gathered.clear();
    }
}

Group Group::group(const std::string& name) const {
    return {Handle(H5Gopen2(handle_.id(), name.c_str(), H5P_DEFAULT), path_of(name)), path_of(name)};
}

Handle Group::dataset(const std::string& name) const {
    return {H5Dopen2(handle_.id(), name.c_str(), H5P_DEFAULT), path_of(name)};
}

Handle Group::attribute_handle(const std::string& name) const {
    return {H5Aopen(handle_.id(), name.c_str(), H5P_DEFAULT), path_of("@" + name)};
}

template <typename Value>
Value Group::attribute(const std::string& name) const {
    return read_attribute<Value>(attribute_handle(name), path_of("@" + name));
}

std::map<std::string, Scalar> Group::attributes() const {
    std::vector<std::string> names;
    checked(H5Aiterate2(handle_.id(), H5_INDEX_NAME, H5_ITER_NATIVE, nullptr, collect_name, &names), path_);
    std::map<std::string, Scalar> values;
    for (const std::string& name : names)
        values[name] = read_any_attribute(attribute_handle(name), path_of("@" + name));
    return values;
}

std::vector<std::string> Group::members() const {
    std::vector<std::string> names;
    checked(H5Literate(handle_.id(), H5_INDEX_NAME, H5_ITER_INC, nullptr, collect_name, &names), path_);
    return names;
}

std::string Group::text(const std::string& name) const {
    const std::string path = path_of(name);
    const Handle data = dataset(name);
    require_single(Handle(H5Dget_space(data.id()), path), path);
    char* characters = nullptr;
    checked(H5Dread(data.id(), string_type().id(), H5S_ALL, H5S_ALL, H5P_DEFAULT, &characters), path);
    return adopt(characters);
}

std::size_t Group::length(const std::string& name) const {
    const std::string path = path_of(name);
    const Shape shape = shape_of(Handle(H5Dget_space(dataset(name).id()), path), path);
    if (shape.empty()) throw Error(path + " is not an array");
    return shape.front();
}

template <typename Number>
std::vector<Number> Group::array(const std::string& name, const Shape& shape) const {
    const std::string path = path_of(name);
    const Handle data = dataset(name);
    const Handle space(H5Dget_space(data.id()), path);
    const auto count = static_cast<std::size_t>(checked(H5Sget_simple_extent_npoints(space.id()), path));
    if (shape_of(space, path) != shape || count > H5Dget_storage_size(data.id()) / sizeof(Number)) {
        throw Error(path + " has the wrong size");
    }
    std::vector<Number> numbers(count);
    if (count > 0)
        checked(H5Dread(data.id(), number_type<Number>(), H5S_ALL, H5S_ALL, H5P_DEFAULT, numbers.data()), path);
    return numbers;
}

template void Group::add_array(const std::string&, const std::vector<std::int32_t>&, const Shape&) const;
template void Group::add_array(const std::string&, const std::vector<std::int64_t>&, const Shape&) const;
template void Group::add_array(const std::string&, const std::vector<double>&, const Shape&) const;
template std::vector<std::int32_t> Group::array(const std::string&, const Shape&) const;
template std::vector<std::int64_t> Group::array(const std::string&, const Shape&) const;
template std::vector<double> Group::array(const std::string&, const Shape&) const;
template std::int64_t Group::attribute(const std::string&) const;
template double Group::attribute(const std::string&) const;
template std::string Group::attribute(const std::string&) const;

std::string build_file(std::size_t user_block, const Visitor& fill) {
    const std::lock_guard lock(library_mutex());
    const Silence silence;
    std::string bytes;
    {
        const Handle properties = timeless(H5P_FILE_CREATE);
        checked(H5Pset_userblock(properties.id(), user_block), "the user block");
        const Handle file(H5Fcreate(nowhere, H5F_ACC_EXCL, properties.id(), access_to(bytes).id()), "the file");
        fill(root_of(file));
        // Flushing reports a failure that closing the file would swallow.
        checked(H5Fflush(file.id(), H5F_SCOPE_LOCAL), "the file");
    }
    return bytes;
}

void open_file(std::string& bytes, const Visitor& read) {
    const std::lock_guard lock(library_mutex());
    const Silence silence;
    const Handle access = access_to(bytes);
    checked(H5Pset_file_image(access.id(), bytes.data(), bytes.size()), "the file");
    read(root_of(Handle(H5Fopen(nowhere, H5F_ACC_RDONLY, access.id()), "its HDF5 header")));
}

std::mutex& library_mutex() {
    static std::mutex mutex;
    return mutex;
}

}  // namespace isleplan::hdf5
