/** A pointer to float64 numbers. JavaScript passes its byte address. */
@unmanaged
export class F64 {
  @inline
  static at(address: usize): F64 {
    return changetype<F64>(address);
  }

  @inline
  get address(): usize {
    return changetype<usize>(this);
  }

  @inline
  @operator('[]')
  read(i: i32): f64 {
    return load<f64>(this.address + (usize(i) << 3));
  }

  @inline
  @operator('[]=')
  write(i: i32, value: f64): void {
    store<f64>(this.address + (usize(i) << 3), value);
  }

  /** The numbers from index `i` on. */
  @inline
  from(i: i32): F64 {
    return F64.at(this.address + (usize(i) << 3));
  }

  @inline
  clear(count: i32): void {
    memory.fill(this.address, 0, usize(count) << 3);
  }

  @inline
  copy(source: F64, count: i32): void {
    memory.copy(this.address, source.address, usize(count) << 3);
  }
}

/** A pointer to int32 numbers. */
@unmanaged
export class I32 {
  @inline
  @operator('[]')
  read(i: i32): i32 {
    return load<i32>(changetype<usize>(this) + (usize(i) << 2));
  }

  @inline
  @operator('[]=')
  write(i: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + (usize(i) << 2), value);
  }
}
