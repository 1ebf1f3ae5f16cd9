;; The twin of `findAll` in find-integers.ts. It looks at one cell for every key, then at the next for those that met
;; another key, and so on. With no branch for the processor to foresee wrongly, many lookups wait for memory at once.
;; $rows lists, as byte offsets, the keys that are still looked for.
(module
  (import "blocks" "memory" (memory 0 65536 shared))

  (func (export "findAll")
    (param $keys i32) (param $count i32) (param $slots i32) (param i32) (param $cells i32) (param $length i32)
    (param $shift i32) (param $rows i32) (param i32)
    (local $mask i32) (local $step i32) (local $at i32) (local $end i32) (local $kept i32) (local $row i32)
    (local $key i32) (local $cell i32) (local $entry i32)
    (local.set $mask (i32.sub (i32.shl (local.get $length) (i32.const 2)) (i32.const 1)))
    (local.set $end (i32.add (local.get $rows) (i32.shl (local.get $count) (i32.const 2))))
    (block $done (loop $pass
      (br_if $done (i32.eq (local.get $end) (local.get $rows)))
      (local.set $kept (local.tee $at (local.get $rows)))
      (loop $key
        (local.set $row (if (result i32) (local.get $step)
          (then (i32.load (local.get $at)))
          (else (i32.sub (local.get $at) (local.get $rows)))))
        (local.set $key (i32.load (i32.add (local.get $keys) (local.get $row))))
        (local.set $cell (i32.add (local.get $cells) (i32.and (local.get $mask) (i32.shl
          (i32.add (i32.shr_u (i32.mul (local.get $key) (i32.const 0x9e3779b1)) (local.get $shift)) (local.get $step))
          (i32.const 3)))))
        (local.set $entry (i32.load offset=4 (local.get $cell)))
        (i32.store (i32.add (local.get $slots) (local.get $row)) (i32.sub (local.get $entry) (i32.const 1)))
        (i32.store (local.get $kept) (local.get $row))
        (local.set $kept (i32.add (local.get $kept) (i32.shl
          (i32.and (i32.ne (i32.load (local.get $cell)) (local.get $key)) (i32.ne (local.get $entry) (i32.const 0)))
          (i32.const 2))))
        (br_if $key (i32.ne (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $end))))
      (local.set $end (local.get $kept))
      (local.set $step (i32.add (local.get $step) (i32.const 1)))
      (br $pass)))))
