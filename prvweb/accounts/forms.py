from contextlib import suppress
from typing import Any

from django import forms
from django.contrib.auth import authenticate
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.models import User
from django.core import signing
from django.core.validators import MaxLengthValidator
from django.http import HttpRequest, QueryDict

from prvweb.accounts.administrators import is_last_administrator
from prvweb.accounts.invitations import pending_for
from prvweb.accounts.models import Invitation
from sizing.engine.inputs.field import visible
from sizing.models import Project, Role
from sizing.pages.common import seal

PASSWORD_HELP = "At least 8 characters. Not only digits, not a common password, and not like the name."
LAST_ADMINISTRATOR = "This is the only active administrator. Make someone else an administrator first."
WRONG_PASSWORD = "This is not your current password."
LONGEST_PASSWORD = 256
ADMINISTRATOR_HELP = "Creates and deactivates users, and sets their passwords."


class SignInForm(auth_forms.AuthenticationForm):
    error_messages = {
        **auth_forms.AuthenticationForm.error_messages,
        "invalid_login": "The username or password is wrong, or the account is deactivated.",
    }


class SeenForm(forms.Form):
    """Refuses once to write over what someone else has saved since the form was drawn."""

    seen = forms.CharField(widget=forms.HiddenInput, required=False)
    shown = forms.CharField(widget=forms.HiddenInput, required=False)

    def shows(self, stored: str) -> None:
        """`stored` says in words what is stored now."""
        self._stored, self.initial["seen"] = stored, seal(stored)
        names = [name for name, field in self.fields.items() if not field.widget.is_hidden and "password" not in name]
        self.initial["shown"] = signing.dumps(
            {name: self.get_initial_for_field(self.fields[name], name) for name in names}
        )

    def clean(self) -> dict[str, Any] | None:
        if self.cleaned_data.get("seen") not in (None, "", self.initial["seen"]):
            self.data = self._merged()
            self.add_error(
                None,
                f"Not saved yet: someone changed this meanwhile. {self._stored} "
                "What you left alone now shows their change. Check it, then save again.",
            )
        return super().clean()

    def _merged(self) -> QueryDict:
        data, now = QueryDict(mutable=True), signing.loads(self.initial["shown"])
        data.update(self.data)
        data["seen"], data["shown"] = self.initial["seen"], self.initial["shown"]
        with suppress(signing.BadSignature):
            for name, was in signing.loads(self.cleaned_data.get("shown", "")).items():
                if name in now and not self.fields[name].has_changed(was, self[name].data):
                    values = now[name] if isinstance(now[name], list) else [now[name]]
                    data.setlist(name, [str(value) for value in values if value])
        return data


class ProfileForm(SeenForm, forms.ModelForm):
    """What every account has."""

    full_name = forms.CharField(max_length=150, help_text="As it is to be printed on specification sheets.")
    field_order = ["username", "full_name", "email"]

    class Meta:
        model = User
        fields = ["email"]
        labels = {"email": "E-mail", "is_superuser": "Administrator"}
        help_texts = {
            "username": "Letters, digits and @ . + - _ only. Upper and lower case count as the same.",
            "is_superuser": ADMINISTRATOR_HELP,
        }
        field_classes = {"username": auth_forms.UsernameField}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["full_name"] = self.instance.get_full_name()
        person = self.instance
        self.shows(
            f"Username: {person.username}. Name: {person.get_full_name()}. E-mail: {person.email or 'none'}. "
            f"Administrator: {'yes' if person.is_superuser else 'no'}."
        )

    def clean_full_name(self) -> str:
        name = _printable(self.cleaned_data["full_name"])
        # Not every name divides into a first and a last, so it is stored whole.
        if name != self.instance.get_full_name():
            self.instance.first_name, self.instance.last_name = name, ""
        return name

    def clean_email(self) -> str:
        email = self.cleaned_data["email"]
        if "email" in self.changed_data and _has_account(email, but=self.instance):
            raise forms.ValidationError("Another account has this address. Use a different one.")
        return email


class OwnProfileForm(ProfileForm):
    """What users may change about themselves. The address can reset the password, so changing it takes that."""

    password = forms.CharField(
        label="Current password",
        help_text="Only to change the e-mail address.",
        required=False,
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    def __init__(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.request = request
        if not self.instance.has_usable_password():
            del self.fields["password"]
            self.fields["email"].disabled = True

    def clean_password(self) -> None:
        typed = self.cleaned_data["password"]
        if "email" in self.changed_data and not typed:
            raise forms.ValidationError("Enter your password to change the e-mail address.")
        if "email" in self.changed_data:
            _check_password(self.request, self.instance, typed)


class UserForm(ProfileForm):
    """What an administrator may change about anyone."""

    class Meta(ProfileForm.Meta):
        fields = ["username", "email", "is_superuser"]

    def clean_username(self) -> str:
        username = self.cleaned_data["username"]
        if User.objects.filter(username__iexact=username).exclude(pk=self.instance.pk).exists():
            raise forms.ValidationError("This username is taken.")
        return username

    def clean_is_superuser(self) -> bool:
        is_administrator = self.cleaned_data["is_superuser"]
        if not is_administrator and is_last_administrator(self.instance):
            raise forms.ValidationError(LAST_ADMINISTRATOR)
        return is_administrator


class NewUserForm(UserForm, auth_forms.BaseUserCreationForm):
    field_order = [*ProfileForm.field_order, "password1", "password2"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _reword(self.fields["password1"], self.fields["password2"])


class FirstAdministratorForm(NewUserForm):
    class Meta(ProfileForm.Meta):
        fields = ["username", "email"]


class InvitedUserForm(NewUserForm):
    """The e-mail address is the invitation's."""

    class Meta(ProfileForm.Meta):
        fields = ["username"]


class InvitationForm(forms.ModelForm):
    role = forms.TypedChoiceField(choices=Role.choices, coerce=int, initial=Role.ENGINEER.value)

    class Meta:
        model = Invitation
        fields = ["name", "email", "role"]
        labels = {"name": "Full name", "email": "E-mail"}

    def __init__(self, project: Project | None, *args: Any) -> None:
        super().__init__(*args)
        self.pending = pending_for(project)
        if not project:
            del self.fields["role"]

    def clean_name(self) -> str:
        name = _printable(self.cleaned_data["name"])
        if self.pending.filter(name__iexact=name).exists():
            raise forms.ValidationError(f"{name} is invited already. For a new link, revoke that invitation first.")
        return name

    def clean_email(self) -> str:
        email = self.cleaned_data["email"]
        if _has_account(email):
            raise forms.ValidationError("An account has this address already. A manager can add it under Members.")
        return email


class ForgottenPasswordForm(forms.Form):
    email = forms.EmailField(label="E-mail", max_length=254, widget=forms.EmailInput({"autofocus": True}))


class SetPasswordForm(auth_forms.SetPasswordForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        _reword(self.fields["new_password1"], self.fields["new_password2"])


class ChangePasswordForm(SetPasswordForm, auth_forms.PasswordChangeForm):
    def __init__(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.request = request
        self.fields["old_password"].label = "Current password"
        del self.fields["old_password"].widget.attrs["autofocus"]  # it is the second form on its page

    def clean_old_password(self) -> str:
        _check_password(self.request, self.user, self.cleaned_data["old_password"])
        return self.cleaned_data["old_password"]


def _check_password(request: HttpRequest, user: User, password: str) -> None:
    """As at signing in, so that guesses from a desk left unattended are throttled too."""
    if not authenticate(request, username=user.username, password=password):
        raise forms.ValidationError(WRONG_PASSWORD)


def _has_account(email: str, but: User | None = None) -> bool:
    return bool(email) and User.objects.filter(email__iexact=email).exclude(pk=but.pk if but and but.pk else 0).exists()


def _printable(name: str) -> str:
    if cleaned := " ".join(visible(name).split()):
        return cleaned
    raise forms.ValidationError("Enter the name.")


def _reword(password: forms.Field, repetition: forms.Field) -> None:
    password.help_text = PASSWORD_HELP
    password.validators.append(MaxLengthValidator(LONGEST_PASSWORD))
    repetition.label, repetition.help_text = f"{password.label} again", ""
