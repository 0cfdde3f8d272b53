// Matrices, as the standard has them: row by row, with the translation in the last row.

const identity = (order) => Array.from({ length: order * order }, (_, i) => +(i % (order + 1) === 0));
const orderOf = (matrix) => Math.sqrt(matrix.length);
const rowsOf = (matrix, order = orderOf(matrix)) => Array.from({ length: order }, (_, row) => matrix.slice(row * order, (row + 1) * order));
const transposed = (matrix, order = orderOf(matrix)) => matrix.map((_, i) => matrix[(i % order) * order + Math.floor(i / order)]);
const rowTimes = (row, matrix) => rowsOf(transposed(matrix)).map((column) => dot(column, row));
const product = (...matrices) => matrices.reduce((left, right) => rowsOf(left).flatMap((row) => rowTimes(row, right)));

function cofactor(matrix, index) {
  const order = orderOf(matrix);
  const row = Math.floor(index / order);
  const column = index % order;
  const minor = matrix.filter((_, i) => Math.floor(i / order) !== row && i % order !== column);
  return ((row + column) % 2 ? -1 : 1) * determinant(minor);
}

function determinant(matrix) {
  return matrix.length > 1 ? rowsOf(matrix)[0].reduce((sum, part, i) => sum + part * cofactor(matrix, i), 0) : matrix[0];
}

const inverted = (matrix) => scaled(transposed(matrix.map((_, i) => cofactor(matrix, i))), 1 / determinant(matrix));

// The eigenvectors of a symmetric 3x3 matrix, as rows, by the Jacobi eigenvalue algorithm.
function eigenvectors(symmetric) {
  let axes = identity(3);
  for (let step = 0; step < 24; step++) {
    const [p, q] = [[0, 1], [0, 2], [1, 2]][step % 3];
    const now = product(axes, symmetric, transposed(axes));
    if (Math.abs(now[3 * p + q]) < 1e-7 * (now[4 * p] + now[4 * q])) continue;
    const angle = Math.atan((2 * now[3 * p + q]) / (now[4 * p] - now[4 * q])) / 2;
    const rotation = identity(3);
    rotation[4 * p] = Math.cos(angle);
    rotation[4 * q] = Math.cos(angle);
    rotation[3 * p + q] = Math.sin(angle);
    rotation[3 * q + p] = -Math.sin(angle);
    axes = product(rotation, axes);
  }
  return axes;
}

// The base of the SFMatrix classes.
class Matrix extends X3DField {
  constructor(...args) {
    super();
    this._init(components(args[0]?._size < this._size ? args.flatMap((row) => [...row]) : args, this._blank));
  }
  _like(parts) {
    return view(TYPES[this._type], parts, 0);
  }
  _apply(matrix, vector, weight) {
    const parts = [...vector];
    const result = rowTimes([...parts, weight], matrix);
    const divisor = (weight && result[parts.length]) || 1;
    return view(TYPES[vector._type], scaled(result.slice(0, parts.length), 1 / divisor), 0);
  }
  determinant() {
    return determinant(this._parts());
  }
  inverse() {
    return this._like(inverted(this._parts()));
  }
  transpose() {
    return this._like(transposed(this._parts()));
  }
  multLeft(other) {
    return this._like(product(other._parts(), this._parts()));
  }
  multRight(other) {
    return this._like(product(this._parts(), other._parts()));
  }
  multVecMatrix(vector) {
    return this._apply(this._parts(), vector, 1);
  }
  multMatrixVec(vector) {
    return this._apply(transposed(this._parts()), vector, 1);
  }
  multDirMatrix(vector) {
    return this._apply(this._parts(), vector, 0);
  }
  multMatrixDir(vector) {
    return this._apply(transposed(this._parts()), vector, 0);
  }
  // A 3x3 matrix works in the plane, where a rotation is an angle.
  setTransform(translation, rotation, scale, scaleOrientation, center) {
    const spatial = (vector, fallback) => [0, 1, 2].map((i) => vector?.[i] ?? fallback);
    const matrixOf = (value) => (value?._size === 4 ? value : new SFRotation(0, 0, 1, value?.[2] ?? value ?? 0)).getMatrix()._parts();
    const axes = matrixOf(scaleOrientation);
    const sizes = spatial(scale, 1);
    const pivot = spatial(center, 0);
    const linear = product(transposed(axes), identity(3).map((part, i) => part * sizes[i % 3]), axes, matrixOf(rotation));
    const shift = rowTimes(pivot, linear).map((part, i) => spatial(translation, 0)[i] + pivot[i] - part);
    const size = orderOf(this._blank) - 1;
    this._set([...rowsOf(linear).slice(0, size), shift].flatMap((row, i) => [...row.slice(0, size), +(i === size)]));
  }
  getTransform(translation, rotation, scale, scaleOrientation, center) {
    const rows = rowsOf(this._parts());
    const size = orderOf(this._blank) - 1;
    const linear = identity(3).map((fallback, i) => (i < 3 * size && i % 3 < size ? rows[Math.floor(i / 3)][i % 3] : fallback));
    const axes = eigenvectors(product(linear, transposed(linear)));
    const stretched = rowsOf(product(axes, linear));
    const sizes = stretched.map((row, i) => Math.hypot(...row) * (i === 0 && determinant(linear) < 0 ? -1 : 1));
    const pure = product(transposed(axes), stretched.flatMap((row, i) => scaled(row, 1 / (sizes[i] || 1))));
    const pivot = [0, 1, 2].map((i) => center?.[i] ?? 0);
    const give = (value, parts) => value?._set?.(parts.slice(0, value._size));
    const angles = (matrix) => (size === 3 ? rotationOfRows(rowsOf(matrix)) : [matrix[0], matrix[1], Math.atan2(matrix[1], matrix[0])]);
    give(translation, rowTimes(pivot, linear).map((part, i) => rows[size][i] - pivot[i] + part));
    give(rotation, angles(pure));
    give(scale, sizes);
    give(scaleOrientation, angles(axes));
  }
}

for (const order of [3, 4]) {
  for (const precision of "fd") declare(`SFMatrix${order}${precision}`, class extends Matrix {}, identity(order));
}

// VRML97's matrix is indexed by row, then by column.
globalThis.VrmlMatrix = TYPES.VrmlMatrix = class extends SFMatrix4d {};
VrmlMatrix.prototype._type = "VrmlMatrix";
for (const row of [0, 1, 2, 3]) {
  Object.defineProperty(VrmlMatrix.prototype, row, {
    get() {
      return view(SFVec4d, this._a, this._o + 4 * row, this);
    },
  });
}
