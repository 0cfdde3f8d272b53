// The SF classes of ISO 19777-1 and VRML97 C.6. A value is a view of a flat array of components, and has these members:
//
// `_a` is the array, and `_o` is the offset of the value's first component in it.
//
// `_w` is the owner: the field or list that the value is part of, which is told of every write through `_touch`.

// The SF and MF classes, by name.
const TYPES = {};

// The base of every SF and MF class but SFNode.
class X3DField {
  _touch() {
    this._w?._touch();
  }
  _parts() {
    return this._a.slice(this._o, this._o + this._size);
  }
  getTypeName() {
    return this._type;
  }
  getType() {
    return X3DConstants[this._type];
  }
  isReadable() {
    return true;
  }
  isWritable() {
    return true;
  }
  copy() {
    return view(TYPES[this._type], this._parts(), 0);
  }
  equals(other) {
    const mine = this._parts();
    const theirs = other?._parts?.() ?? [];
    return mine.length === theirs.length && mine.every((part, i) => part === theirs[i]);
  }
  assign(other) {
    this._set(other._parts());
  }
  toString() {
    return this._parts().map(shortNumber).join(" ");
  }
  toVRMLString() {
    return this.toString();
  }
  toXMLString() {
    return this.toString();
  }
  *[Symbol.iterator]() {
    yield* this._parts();
  }
  _init(parts) {
    this._a = parts;
    this._o = 0;
  }
  _set(parts) {
    parts.forEach((part, i) => (this._a[this._o + i] = part));
    this._touch();
  }
}

const shortNumber = (number) => String(Number(number.toPrecision(7)));

// Makes a value of class `type` over existing components, without copying them.
function view(type, array, offset, owner) {
  const value = Object.create(type.prototype);
  value._a = array;
  value._o = offset;
  value._w = owner;
  return value;
}

// Registers an SF class. `blank` is the value of a new element of a list, and `names` are other names for the first
// components.
function declare(name, type, blank, names = []) {
  Object.assign(type.prototype, { _type: name, _size: blank.length, _blank: blank });
  blank.forEach((_, i) => {
    const component = {
      get() {
        return this._a[this._o + i];
      },
      set(value) {
        this._a[this._o + i] = +value;
        this._touch();
      },
    };
    Object.defineProperty(type.prototype, i, component);
    if (names[i]) Object.defineProperty(type.prototype, names[i], component);
  });
  globalThis[name] = TYPES[name] = type;
}

// Reads a constructor's arguments, which are the components, another value or an array.
function components(args, blank) {
  const source = typeof args[0] === "object" && args[0] !== null ? args[0] : args;
  return blank.map((fallback, i) => +(source[i] ?? fallback));
}

const dot = (a, b) => a.reduce((sum, part, i) => sum + part * b[i], 0);
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const scaled = (a, factor) => a.map((part) => part * factor);
const unit = (a) => scaled(a, 1 / (Math.hypot(...a) || 1));

// The base of the SFVec classes.
class Vector extends X3DField {
  constructor(...args) {
    super();
    this._init(components(args, this._blank));
  }
  _map(change) {
    return view(TYPES[this._type], this._parts().map(change), 0);
  }
  add(other) {
    return this._map((part, i) => part + other[i]);
  }
  subtract(other) {
    return this._map((part, i) => part - other[i]);
  }
  multiply(factor) {
    return this._map((part) => part * factor);
  }
  divide(divisor) {
    return this._map((part) => part / divisor);
  }
  multVec(other) {
    return this._map((part, i) => part * other[i]);
  }
  divVec(other) {
    return this._map((part, i) => part / other[i]);
  }
  min(other) {
    return this._map((part, i) => Math.min(part, other[i]));
  }
  max(other) {
    return this._map((part, i) => Math.max(part, other[i]));
  }
  lerp(other, fraction) {
    return this._map((part, i) => part + (other[i] - part) * fraction);
  }
  abs() {
    return this._map(Math.abs);
  }
  negate() {
    return this._map((part) => 0 - part);
  }
  normalize() {
    return this.divide(this.length() || 1);
  }
  length() {
    return Math.hypot(...this._parts());
  }
  distance(other) {
    return this.subtract(other).length();
  }
  dot(other) {
    return dot(this._parts(), other);
  }
  reflect(normal) {
    return this.subtract(normal.multiply(2 * this.dot(normal)));
  }
  cross(other) {
    return view(TYPES[this._type], cross(this._parts(), other), 0);
  }
}

for (const size of [2, 3, 4]) {
  const blank = size === 4 ? [0, 0, 0, 1] : Array(size).fill(0);
  for (const precision of "fd") declare(`SFVec${size}${precision}`, class extends Vector {}, blank, "xyzw");
}

// These constants, such as `SFVec3f.X_AXIS`, are an extension of X_ITE's.
for (const type of Object.values(TYPES)) {
  const constant = (name, part) => Object.defineProperty(type, name, { get: () => new type()._map(part) });
  constant("ZERO", () => 0);
  constant("ONE", () => 1);
  [..."XYZW"].slice(0, type.prototype._size).forEach((axis, n) => {
    constant(`${axis}_AXIS`, (_, i) => +(i === n));
    constant(`NEGATIVE_${axis}_AXIS`, (_, i) => (i === n ? -1 : 0));
  });
}

// The base of SFColor and SFColorRGBA.
class Color extends X3DField {
  constructor(...args) {
    super();
    this._init(components(args, this._blank));
  }
  // The hue is in radians.
  getHSV() {
    const rgb = this._parts().slice(0, 3);
    const value = Math.max(...rgb);
    const chroma = value - Math.min(...rgb);
    const strongest = rgb.indexOf(value);
    const sector = chroma && (2 * strongest + (rgb[(strongest + 1) % 3] - rgb[(strongest + 2) % 3]) / chroma + 6) % 6;
    return [(sector * Math.PI) / 3, value && chroma / value, value];
  }
  setHSV(hue, saturation, value) {
    const channel = (shift) => {
      const sector = ((((hue * 3) / Math.PI + shift) % 6) + 6) % 6;
      return value * (1 - saturation * Math.max(0, Math.min(sector, 4 - sector, 1)));
    };
    this._set([5, 3, 1].map(channel));
  }
  getHSVA() {
    return [...this.getHSV(), this[3]];
  }
  setHSVA(hue, saturation, value, alpha) {
    this.setHSV(hue, saturation, value);
    this[3] = alpha;
  }
  lerp(other, fraction) {
    return Vector.prototype._map.call(this, (part, i) => part + (other[i] - part) * fraction);
  }
}

declare("SFColor", class extends Color {}, [0, 0, 0], "rgb");
declare("SFColorRGBA", class extends Color {}, [0, 0, 0, 0], "rgba");

// Quaternions are [x, y, z, w].
function quaternion([x, y, z, angle]) {
  return x || y || z ? [...scaled(unit([x, y, z]), Math.sin(angle / 2)), Math.cos(angle / 2)] : [0, 0, 0, 1];
}

function axisAngle([x, y, z, w]) {
  const sine = Math.hypot(x, y, z);
  return sine > 1e-12 ? [x / sine + 0, y / sine + 0, z / sine + 0, 2 * Math.atan2(sine, w)] : [0, 0, 1, 0];
}

// The rotation by `a` and then by `b`.
function composeQuaternions(a, b) {
  const vector = cross(b, a).map((part, i) => part + b[3] * a[i] + a[3] * b[i]);
  return [...vector, a[3] * b[3] - dot(a.slice(0, 3), b)];
}

function rotate(q, point) {
  const twice = scaled(cross(q, point), 2);
  return cross(q, twice).map((part, i) => point[i] + q[3] * twice[i] + part);
}

// The axis and angle of the smallest rotation that takes one direction to another.
function shortestArc(from, to) {
  const axis = cross(from, to);
  const cosine = dot(from, to);
  const sine = Math.hypot(...axis);
  if (sine > 1e-9 * Math.abs(cosine)) return [...unit(axis), Math.atan2(sine, cosine)];
  const isAlongX = Math.abs(from[0]) > Math.abs(from[1]);
  return cosine >= 0 ? [0, 0, 1, 0] : [...unit(cross(from, isAlongX ? [0, 1, 0] : [1, 0, 0])), Math.PI];
}

// The axis and angle of a rotation matrix, whose `rows` are the images of the three axes.
function rotationOfRows(rows) {
  const first = quaternion(shortestArc([0, 0, 1], rows[2]));
  const side = rotate(first, [1, 0, 0]);
  const twist = Math.atan2(dot(cross(side, rows[0]), unit(rows[2])), dot(side, rows[0]));
  const q = composeQuaternions(first, quaternion([...rows[2], twist]));
  return axisAngle(q[3] < 0 ? scaled(q, -1) : q);
}

const toSFRotation = (q) => view(SFRotation, axisAngle(q), 0);

// SFRotation, which is made from four numbers, an axis and an angle, two directions (VRML97 C.6.7.2), or a matrix.
class Rotation extends X3DField {
  constructor(...args) {
    super();
    const [first, second] = args;
    if (first?._size === 9) this._init(rotationOfRows([0, 3, 6].map((row) => first._parts().slice(row, row + 3))));
    else if (first?._size !== 3) this._init(components(args, this._blank));
    else this._init(second?._size === 3 ? shortestArc([...first], [...second]) : [...first, +(second ?? 0)]);
  }
  getAxis() {
    return new SFVec3f(this);
  }
  setAxis(axis) {
    this._set([...axis]);
  }
  getMatrix() {
    return new SFMatrix3f(...[[1, 0, 0], [0, 1, 0], [0, 0, 1]].flatMap((axis) => rotate(quaternion(this), axis)));
  }
  setMatrix(matrix) {
    this.assign(new SFRotation(matrix));
  }
  inverse() {
    return new SFRotation(0 - this.x, 0 - this.y, 0 - this.z, this.angle);
  }
  multiply(other) {
    return toSFRotation(composeQuaternions(quaternion(this), quaternion(other)));
  }
  multVec(vector) {
    return view(TYPES[vector._type] ?? SFVec3f, rotate(quaternion(this), [...vector]), 0);
  }
  slerp(other, fraction) {
    const [x, y, z, angle] = this.inverse().multiply(other);
    const shortest = angle > Math.PI ? angle - 2 * Math.PI : angle;
    return toSFRotation(composeQuaternions(quaternion(this), quaternion([x, y, z, shortest * fraction])));
  }
}

declare("SFRotation", Rotation, [0, 0, 1, 0], ["x", "y", "z", "angle"]);

// SFImage, whose array holds the width, the height and the number of components, then the pixels.
class Image extends X3DField {
  constructor(width = 0, height = 0, comp = 0, pixels = []) {
    super();
    this._init([+width, +height, +comp]);
    this.array = pixels;
  }
  _parts() {
    return this._a.slice(0, 3).concat(Array.from({ length: this.width * this.height }, (_, i) => this._a[3 + i] ?? 0));
  }
  get array() {
    this._a = this._parts();
    return list(MFInt32, this._a, this, 3);
  }
  set array(pixels) {
    this._a = this._a.slice(0, 3).concat([...pixels]);
    this._touch();
  }
}

declare("SFImage", Image, [0, 0, 0], ["width", "height", "comp"]);
for (const [name, index] of [["x", 0], ["y", 1]]) {
  Object.defineProperty(Image.prototype, name, Object.getOwnPropertyDescriptor(Image.prototype, index));
}

// The conversions to the types that are the language's own values (VRML97 C.6.2). Their classes exist only for scripts
// that construct them.
const PLAIN = {
  SFBool: (value) => Boolean(value?.valueOf()),
  SFInt32: (value) => value | 0,
  SFFloat: (value) => +(value ?? 0),
  SFDouble: (value) => +(value ?? 0),
  SFTime: (value) => +(value ?? 0),
  SFString: (value) => String(value ?? ""),
};
for (const [name, convert] of Object.entries(PLAIN)) {
  globalThis[name] = function (value) {
    return new.target ? Object(convert(value)) : convert(value);
  };
}
