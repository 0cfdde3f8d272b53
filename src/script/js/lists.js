// The MF classes. A list keeps its elements' components in one flat array, `_a` from `_o` on.

const MAX_LIST_LENGTH = 1e8;

// The base of the MF classes.
class X3DArrayField extends X3DField {
  constructor(...elements) {
    super();
    const created = list(new.target, [], undefined, 0);
    created.push(...elements);
    return created;
  }
  get length() {
    return (this._a.length - this._o) / this._size;
  }
  set length(length) {
    this._resize(length);
    this._touch();
  }
  _resize(length) {
    if (!(length >= 0 && length < MAX_LIST_LENGTH)) throw new RangeError(`a list cannot have ${length} elements`);
    while (this.length < length) this._a.push(...this._flatten(undefined));
    this._a.length = this._o + Math.floor(length) * this._size;
  }
  _parts() {
    return this._a.slice(this._o);
  }
  _at(index) {
    // Scripts fill a list by writing to the components of elements past its end.
    if (this._element && index >= this.length) this._resize(index + 1);
    return this._element ? view(this._element, this._a, index * this._size, this) : (this._a[this._o + index] ?? this._flatten()[0]);
  }
  _put(index, value) {
    const parts = this._flatten(value);
    if (index >= this.length) this._resize(index + 1);
    parts.forEach((part, i) => (this._a[this._o + index * this._size + i] = part));
    this._touch();
  }
  _copies() {
    return [...this.copy()];
  }
  _replace(elements) {
    this._a.length = this._o;
    elements.forEach((element) => this._a.push(...this._flatten(element)));
    this._touch();
    return this;
  }
  *[Symbol.iterator]() {
    for (let index = 0; index < this.length; index++) yield this._at(index);
  }
  copy() {
    return list(this.constructor, this._parts(), undefined, 0);
  }
  assign(other) {
    this._replace([...other.copy()]);
  }
  push(...elements) {
    elements.forEach((element) => this._put(this.length, element));
    return this.length;
  }
  splice(start, count = Infinity, ...elements) {
    const first = start < 0 ? Math.max(this.length + start, 0) : start;
    const removed = this._a.splice(this._o + first * this._size, count * this._size, ...elements.flatMap(this._flatten));
    this._touch();
    return list(this.constructor, removed, undefined, 0);
  }
  pop() {
    return this.length ? this.splice(-1)[0] : undefined;
  }
  shift() {
    return this.length ? this.splice(0, 1)[0] : undefined;
  }
  unshift(...elements) {
    this.splice(0, 0, ...elements);
    return this.length;
  }
  sort(compare) {
    return this._replace(this._copies().sort(compare));
  }
  reverse() {
    return this._replace(this._copies().reverse());
  }
  toVRMLString() {
    return this._type === "MFNode" ? `[\n${this.map((node) => node?.toVRMLString() ?? "NULL").join("\n")}]` : this.toString();
  }
  toXMLString() {
    return this._type === "MFNode" ? this.map((node) => node?.toXMLString()).join("") : this.toString().slice(2, -2);
  }
  toString() {
    return `[ ${[...this].map((element) => (typeof element === "string" ? JSON.stringify(element) : element)).join(", ")} ]`;
  }
}

const READERS = "at concat entries every filter find findIndex forEach includes indexOf join keys lastIndexOf map reduce slice some values";
for (const name of READERS.split(" ")) {
  X3DArrayField.prototype[name] = function (...args) {
    return [...this][name](...args);
  };
}

const isIndex = (key) => typeof key === "string" && key.charCodeAt(0) <= 57 && key >= 0;
// The proxy handler that lets a list be indexed like an array.
const INDEXED = {
  get: (target, key) => (isIndex(key) ? target._at(+key) : target[key]),
  has: (target, key) => (isIndex(key) ? key < target.length : key in target),
  set(target, key, value) {
    if (isIndex(key)) target._put(+key, value);
    else target[key] = value;
    return true;
  },
  ownKeys: (target) => Array.from({ length: target.length }, (_, index) => String(index)),
  getOwnPropertyDescriptor: (target, key) => (isIndex(key) ? { enumerable: true, configurable: true } : undefined),
};

function list(type, array, owner, offset) {
  return new Proxy(view(type, array, offset, owner), INDEXED);
}

function asNode(value) {
  if (value instanceof SFNode) return value;
  if (value == null || value === 0) return null;
  throw new TypeError(`${value} is not a node`);
}

// How one value of each SF type becomes components. Images and nodes stay whole.
const FLATTEN = { SFNode: (value) => [asNode(value)], SFImage: (value) => [value?.copy() ?? new SFImage()] };
for (const [name, convert] of Object.entries(PLAIN)) FLATTEN[name] = (value) => [convert(value)];
for (const [name, type] of Object.entries(TYPES)) {
  FLATTEN[name] ??= (value) => {
    if (value !== undefined && (typeof value !== "object" || value === null)) throw new TypeError(`${value} is not an ${name}`);
    return components([value?._parts?.() ?? value], type.prototype._blank);
  };
}

for (const [single, flatten] of Object.entries(FLATTEN).filter(([name]) => name.startsWith("SF"))) {
  const name = single.replace("SF", "MF");
  const element = single === "SFImage" ? undefined : TYPES[single];
  globalThis[name] = TYPES[name] = class extends X3DArrayField {};
  Object.assign(TYPES[name].prototype, { _type: name, _size: element?.prototype._size ?? 1, _element: element, _flatten: flatten });
}
