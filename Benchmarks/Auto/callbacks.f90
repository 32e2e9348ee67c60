! The routines that AUTO-07p asks of every model, beside its equations and its start.

! On an orbit, par(2) reports the largest modulus of a multiplier other than the first, which is the trivial one.
subroutine pvls(n, u, par)
  implicit none
  integer, intent(in) :: n
  real(8), intent(inout) :: u(*), par(*)
  real(8), external :: getp
  integer :: part

  if (par(11) > 0) par(2) = maxval([(hypot(getp('EIG', part, u), getp('EIG', part + 1, u)), part = 3, 2*n, 2)])
end subroutine pvls

! No study has boundary conditions, integral conditions or an objective.
subroutine bcnd()
end subroutine bcnd

subroutine icnd()
end subroutine icnd

subroutine fopt()
end subroutine fopt
