! Studies/chain20.ode and chain60.ode for AUTO-07p, which needs one equation for each stage of the kernel.
! u(1) is the population, u(2) to u(n) are the stages, and par(1) is r.
subroutine func(n, u, icp, par, derivatives, f, by_state, by_parameter)
  implicit none
  integer, intent(in) :: n, icp(*), derivatives
  real(8), intent(in) :: u(n), par(*)
  real(8), intent(inout) :: f(n), by_state(n, n), by_parameter(n, *)
  real(8) :: passage
  integer :: i

  passage = n - 1
  f(1) = par(1)*u(1)*(1 - u(n))
  do i = 2, n
    f(i) = passage*(u(i - 1) - u(i))
  end do
  if (derivatives >= 1) then
    by_state(:, :) = 0
    by_state(1, [1, n]) = par(1)*[1 - u(n), -u(1)]
    do i = 2, n
      by_state(i, i - 1:i) = [passage, -passage]
    end do
  end if
  if (derivatives >= 2) then
    by_parameter(1, 1) = u(1)*(1 - u(n))
    by_parameter(2:, 1) = 0
  end if
end subroutine func

subroutine stpnt(n, u, par, t)
  implicit none
  integer, intent(in) :: n
  real(8), intent(inout) :: u(n), par(*), t
  u(:) = 1
  par(1) = 1
end subroutine stpnt
