! Studies/abc.ode for AUTO-07p. par(1) is D.
subroutine func(n, u, icp, par, derivatives, f, by_state, by_parameter)
  implicit none
  integer, intent(in) :: n, icp(*), derivatives
  real(8), intent(in) :: u(n), par(*)
  real(8), intent(inout) :: f(n), by_state(n, n), by_parameter(n, *)
  real(8), parameter :: cooling = 2.55d0, heat = 8, sigma = 0.04d0
  real(8) :: arrhenius, rate, first, second

  ! The two reactions run at rate*first and rate*second.
  arrhenius = exp(u(3))
  rate = par(1)*arrhenius
  first = 1 - u(1)
  second = sigma*u(2)
  f(1) = rate*first - u(1)
  f(2) = rate*(first - second) - u(2)
  f(3) = rate*heat*(first + second) - cooling*u(3)
  if (derivatives >= 1) then
    by_state(:, 1) = [-rate - 1, -rate, -rate*heat]
    by_state(:, 2) = [0d0, -rate*sigma - 1, rate*heat*sigma]
    by_state(:, 3) = [rate*first, rate*(first - second), rate*heat*(first + second) - cooling]
  end if
  if (derivatives >= 2) by_parameter(:, 1) = arrhenius*[first, first - second, heat*(first + second)]
end subroutine func

subroutine stpnt(n, u, par, t)
  implicit none
  integer, intent(in) :: n
  real(8), intent(inout) :: u(n), par(*), t
  u(:) = 0
  par(1) = 0
end subroutine stpnt
